openapi: 3.1.0
info: { title: Actions, version: '1' }
paths:
  /api/projects/{project_id}/actions/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
      responses:
        '200':
          description: Has no `next`. Without a limit it holds every action.
          content: { application/json: { schema: { $ref: '#/components/schemas/ActionPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/ActionBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Action' } } }
  /api/projects/{project_id}/actions/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A deleted action is still a 200, with `deleted` set.
          content: { application/json: { schema: { $ref: '#/components/schemas/Action' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/ActionBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Action' } } }
  /api/projects/{project_id}/actions/{id}/references/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: Up to 50 of the insights, experiments, cohorts and Hog functions that use the action.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/ActionReference' } }
components:
  schemas:
    ActionReference:
      type: object
      required: [type, id, name]
      properties:
        type: { type: string }
        id: { type: string, description: An insight's is its short id. }
        name: { type: string }
    ActionPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Action' } }
    Action:
      type: object
      required: [id, name]
      properties:
        id: { type: integer }
        name: { type: [string, 'null'] }
        description: { type: string }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        steps: { type: array, items: { $ref: 'common.yaml#/components/schemas/Open' } }
        post_to_slack: { type: boolean }
        slack_message_format: { type: string }
        pinned_at: { type: [string, 'null'] }
        deleted: { type: boolean }
        bytecode_error: { type: [string, 'null'], description: Set when the steps were saved but do not compile. }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    ActionBody:
      type: object
      properties:
        name: { type: [string, 'null'] }
        description: { type: string }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        steps: { type: array, items: { $ref: 'common.yaml#/components/schemas/Open' } }
        post_to_slack: { type: boolean }
        slack_message_format: { type: string }
        pinned_at: { type: [string, 'null'] }
        deleted: { type: boolean }
