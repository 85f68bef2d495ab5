openapi: 3.1.0
info: { title: Property groups, version: '1' }
paths:
  /api/projects/{project_id}/schema_property_groups/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
      responses:
        '200':
          description: Older servers refuse personal API keys with a 403.
          content: { application/json: { schema: { $ref: '#/components/schemas/PropertyGroupPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/PropertyGroupBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/PropertyGroup' } } }
  /api/projects/{project_id}/schema_property_groups/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: The group.
          content: { application/json: { schema: { $ref: '#/components/schemas/PropertyGroup' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/PropertyGroupBody' } } }
      responses:
        '200':
          description: Updated.
          content: { application/json: { schema: { $ref: '#/components/schemas/PropertyGroup' } } }
    delete:
      responses:
        '204': { description: Deleted for good. }
components:
  schemas:
    PropertyGroupPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/PropertyGroup' } }
    PropertyGroup:
      type: object
      required: [id, name]
      properties:
        id: { type: string }
        name: { type: string }
        description: { type: string }
        properties: { type: array, items: { $ref: '#/components/schemas/SchemaProperty' } }
        events: { type: array, items: { $ref: 'common.yaml#/components/schemas/Open' } }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    PropertyGroupBody:
      description: Sending `properties` replaces them all and changes their ids.
      type: object
      properties:
        name: { type: string }
        description: { type: string }
        properties: { type: array, items: { $ref: '#/components/schemas/SchemaProperty' } }
    SchemaProperty:
      type: object
      required: [name, property_type]
      properties:
        id: { type: string }
        name: { type: string }
        property_type: { type: string }
        description: { type: string }
        is_required: { type: boolean }
        is_optional_in_types: { type: boolean }
