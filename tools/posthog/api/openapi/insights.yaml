openapi: 3.1.0
info: { title: Insights, version: '1' }
paths:
  /api/projects/{project_id}/insights/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: basic, in: query, schema: { type: boolean } }
        - { name: order, in: query, schema: { type: string } }
        - { name: short_id, in: query, schema: { type: string } }
        - { name: saved, in: query, schema: { type: boolean } }
      responses:
        '200':
          description: Pages are stable only with `order=id`. Basic rows have no `deleted`, `alerts` or `result`.
          content: { application/json: { schema: { $ref: '#/components/schemas/InsightPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/InsightBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Insight' } } }
  /api/projects/{project_id}/insights/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: Takes the id or the short id. A deleted insight is a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/Insight' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/InsightBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Insight' } } }
components:
  schemas:
    InsightPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Insight' } }
    Insight:
      type: object
      required: [id, short_id, name]
      properties:
        id: { type: integer }
        short_id: { type: string }
        name: { type: [string, 'null'] }
        derived_name: { type: [string, 'null'] }
        description: { type: [string, 'null'] }
        query: { type: [object, 'null'], additionalProperties: true }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        favorited: { type: boolean }
        saved: { type: boolean }
        deleted: { type: boolean }
        dashboard_tiles: { type: array, items: { $ref: '#/components/schemas/InsightTile' } }
        dashboards:
          { type: array, items: { type: integer }, description: May be left out. Read dashboard_tiles instead. }
        alerts: { type: array, items: { $ref: 'common.yaml#/components/schemas/Open' } }
        result: { description: Null unless something has computed it. }
        last_modified_at: { type: string }
        last_modified_by: { $ref: 'common.yaml#/components/schemas/Creator' }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    InsightTile:
      type: object
      required: [id, dashboard_id]
      properties:
        id: { type: integer }
        dashboard_id: { type: integer }
        deleted: { type: [boolean, 'null'] }
    InsightBody:
      type: object
      properties:
        name: { type: [string, 'null'] }
        description: { type: [string, 'null'] }
        query: { $ref: 'common.yaml#/components/schemas/Open' }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        favorited: { type: boolean }
        saved: { type: boolean }
        deleted: { type: boolean }
        dashboards: { type: array, items: { type: integer }, description: Replaces the whole set. }
