openapi: 3.1.0
info: { title: Cohorts, version: '1' }
paths:
  /api/projects/{project_id}/cohorts/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
      responses:
        '200':
          description: Newest first.
          content: { application/json: { schema: { $ref: '#/components/schemas/CohortPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/CohortBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Cohort' } } }
  /api/projects/{project_id}/cohorts/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A deleted cohort is still a 200, with `deleted` set.
          content: { application/json: { schema: { $ref: '#/components/schemas/Cohort' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/CohortBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Cohort' } } }
components:
  schemas:
    CohortPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Cohort' } }
    Cohort:
      type: object
      required: [id, name, description]
      properties:
        id: { type: integer }
        name: { type: [string, 'null'] }
        description: { type: string }
        filters: { type: [object, 'null'], additionalProperties: true }
        query: { type: [object, 'null'], additionalProperties: true }
        groups: { type: [array, 'null'], items: { $ref: 'common.yaml#/components/schemas/Open' } }
        is_static: { type: boolean }
        deleted: { type: boolean }
        count: { type: [integer, 'null'] }
        is_calculating: { type: boolean }
        experiment_set: { type: array, items: { type: integer } }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    CohortBody:
      description: Every PATCH of a dynamic cohort recalculates it. `query` is for static cohorts only.
      type: object
      properties:
        name: { type: [string, 'null'] }
        description: { type: string }
        filters: { type: [object, 'null'], additionalProperties: true }
        query: { type: [object, 'null'], additionalProperties: true }
        is_static: { type: boolean }
        deleted: { type: boolean }
