openapi: 3.1.0
info: { title: Event definitions, version: '1' }
paths:
  /api/projects/{project_id}/event_definitions/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: ordering, in: query, schema: { type: string } }
        - { name: event_type, in: query, schema: { type: string } }
      responses:
        '200':
          description: Pages are stable only with `ordering=name`, and `count` may be capped.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinitionPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinitionBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinition' } } }
  /api/projects/{project_id}/event_definitions/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A missing id may be a 500 rather than a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinition' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinitionBody' } } }
      responses:
        '200':
          description: Updated.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinition' } } }
    delete:
      responses:
        '204': { description: Deleted for good. }
  /api/projects/{project_id}/event_definitions/by_name/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { name: name, in: query, required: true, schema: { type: string } }
      responses:
        '200':
          description: An unknown name is a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/EventDefinition' } } }
components:
  schemas:
    EventDefinitionPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/EventDefinition' } }
    EventDefinition:
      type: object
      required: [id, name]
      properties:
        id: { type: string }
        name: { type: string }
        description: { type: [string, 'null'] }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        verified: { type: boolean }
        hidden: { type: [boolean, 'null'] }
        default_columns: { type: [array, 'null'], items: { type: string } }
        primary_property: { type: [string, 'null'] }
        enforcement_mode: { type: string }
        owner: { $ref: 'common.yaml#/components/schemas/Creator' }
        last_seen_at: { type: [string, 'null'] }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    EventDefinitionBody:
      description: A PATCH may ignore `name`.
      type: object
      properties:
        name: { type: string }
        description: { type: [string, 'null'] }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        verified: { type: boolean }
        hidden: { type: [boolean, 'null'] }
        default_columns: { type: array, items: { type: string } }
        primary_property: { type: [string, 'null'] }
        enforcement_mode: { type: string }
        owner: { type: [integer, 'null'] }
