openapi: 3.1.0
info: { title: Alerts, version: '1' }
paths:
  /api/projects/{project_id}/alerts/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: insight_id, in: query, schema: { type: integer } }
      responses:
        '200':
          description: Newest first.
          content: { application/json: { schema: { $ref: '#/components/schemas/AlertPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/AlertBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Alert' } } }
  /api/projects/{project_id}/alerts/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: The alert.
          content: { application/json: { schema: { $ref: '#/components/schemas/Alert' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/AlertBody' } } }
      responses:
        '200':
          description: Updated.
          content: { application/json: { schema: { $ref: '#/components/schemas/Alert' } } }
    delete:
      responses:
        '204': { description: Deleted for good. }
components:
  schemas:
    AlertPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Alert' } }
    Alert:
      description: The insight and the users are written as ids and read as objects.
      type: object
      required: [id, insight, subscribed_users]
      properties:
        id: { type: string }
        insight: { $ref: 'insights.yaml#/components/schemas/Insight' }
        subscribed_users: { type: array, items: { $ref: 'common.yaml#/components/schemas/User' } }
        name: { type: string }
        enabled: { type: boolean }
        threshold: { $ref: 'common.yaml#/components/schemas/Open' }
        condition: { type: [object, 'null'], additionalProperties: true }
        config: { type: [object, 'null'], additionalProperties: true }
        detector_config: { type: [object, 'null'], additionalProperties: true }
        calculation_interval: { type: string }
        skip_weekend: { type: [boolean, 'null'] }
        schedule_restriction: { type: [object, 'null'], additionalProperties: true }
        state: { type: string }
        snoozed_until: { type: [string, 'null'] }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    AlertBody:
      type: object
      properties:
        insight: { type: integer }
        subscribed_users: { type: array, items: { type: integer } }
        name: { type: string }
        enabled: { type: boolean }
        threshold: { $ref: 'common.yaml#/components/schemas/Open' }
        condition: { type: [object, 'null'], additionalProperties: true }
        config: { type: [object, 'null'], additionalProperties: true }
        detector_config: { type: [object, 'null'], additionalProperties: true }
        calculation_interval: { type: string }
        skip_weekend: { type: [boolean, 'null'] }
        schedule_restriction: { type: [object, 'null'], additionalProperties: true }
