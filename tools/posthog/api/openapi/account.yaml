openapi: 3.1.0
info: { title: The project and who may use it, version: '1' }
paths:
  /api/projects/{project_id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      responses:
        '200':
          description: Needs `project:read`, which many keys lack.
          content: { application/json: { schema: { $ref: '#/components/schemas/Project' } } }
  /api/personal_api_keys/@current/:
    get:
      responses:
        '200':
          description: The calling key. Needs no scope.
          content: { application/json: { schema: { $ref: '#/components/schemas/KeyInfo' } } }
  /api/organizations/{organization_id}/members/:
    parameters:
      - { name: organization_id, in: path, required: true, schema: { type: string } }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
      responses:
        '200':
          description: Needs `organization_member:read`.
          content: { application/json: { schema: { $ref: '#/components/schemas/MemberPage' } } }
components:
  schemas:
    Project:
      type: object
      required: [id]
      properties:
        id: { type: integer }
        name: { type: string }
        organization: { type: string }
        timezone: { type: string }
        week_start_day: { type: [integer, 'null'], description: 1 is Monday. 0 and null are Sunday. }
        test_account_filters: { type: array, items: { $ref: 'common.yaml#/components/schemas/Open' } }
    KeyInfo:
      description: An empty or null list means no restriction.
      type: object
      properties:
        label: { type: string }
        scopes: { type: [array, 'null'], items: { type: string } }
        scoped_teams: { type: [array, 'null'], items: { type: integer } }
        scoped_organizations: { type: [array, 'null'], items: { type: string } }
    MemberPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Member' } }
    Member:
      type: object
      required: [id, user]
      properties:
        id: { type: string }
        user: { $ref: 'common.yaml#/components/schemas/User' }
        level: { type: integer }
