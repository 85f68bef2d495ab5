openapi: 3.1.0
info: { title: Annotations, version: '1' }
paths:
  /api/projects/{project_id}/annotations/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: search, in: query, schema: { type: string } }
      responses:
        '200':
          description: Includes the organization-wide annotations of other projects.
          content: { application/json: { schema: { $ref: '#/components/schemas/AnnotationPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/AnnotationBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Annotation' } } }
  /api/projects/{project_id}/annotations/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A deleted annotation is a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/Annotation' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/AnnotationBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Annotation' } } }
components:
  schemas:
    AnnotationPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Annotation' } }
    Annotation:
      type: object
      required: [id, content]
      properties:
        id: { type: integer }
        content: { type: [string, 'null'] }
        date_marker: { type: [string, 'null'] }
        scope: { type: string }
        dashboard_item: { type: [integer, 'null'], description: An insight id. }
        dashboard_id: { type: [integer, 'null'] }
        creation_type: { type: string }
        deleted: { type: boolean }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    AnnotationBody:
      type: object
      properties:
        content: { type: [string, 'null'] }
        date_marker: { type: [string, 'null'] }
        scope: { type: string }
        dashboard_item: { type: [integer, 'null'], description: An insight id. }
        dashboard_id: { type: [integer, 'null'] }
        creation_type: { type: string }
        deleted: { type: boolean }
