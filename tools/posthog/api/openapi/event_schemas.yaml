openapi: 3.1.0
info: { title: Links from events to property groups, version: '1' }
paths:
  /api/projects/{project_id}/event_schemas/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: event_definition, in: query, schema: { type: string } }
      responses:
        '200':
          description: Older servers refuse personal API keys with a 403.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventSchemaPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/EventSchemaBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventSchema' } } }
  /api/projects/{project_id}/event_schemas/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    delete:
      responses:
        '204': { description: Deleted for good. }
components:
  schemas:
    EventSchemaPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/EventSchema' } }
    EventSchema:
      type: object
      required: [id, event_definition, property_group]
      properties:
        id: { type: string }
        event_definition: { type: string }
        property_group: { $ref: 'schema_property_groups.yaml#/components/schemas/PropertyGroup' }
    EventSchemaBody:
      type: object
      required: [event_definition, property_group_id]
      properties:
        event_definition: { type: string }
        property_group_id: { type: string }
