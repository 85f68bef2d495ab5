openapi: 3.1.0
info: { title: Dashboards and their tiles, version: '1' }
paths:
  /api/projects/{project_id}/dashboards/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: search, in: query, schema: { type: string } }
      responses:
        '200':
          description: Rows have no tiles, filters or variables.
          content: { application/json: { schema: { $ref: '#/components/schemas/DashboardPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/DashboardBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Dashboard' } } }
  /api/projects/{project_id}/dashboards/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A deleted dashboard is a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/Dashboard' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/DashboardBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Dashboard' } } }
components:
  schemas:
    DashboardPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Dashboard' } }
    Dashboard:
      type: object
      required: [id, name, description]
      properties:
        id: { type: integer }
        name: { type: [string, 'null'] }
        description: { type: string }
        pinned: { type: boolean }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        deleted: { type: boolean }
        creation_mode: { type: string }
        filters: { type: [object, 'null'], additionalProperties: true }
        variables: { type: [object, 'null'], additionalProperties: true }
        tiles: { type: [array, 'null'], items: { $ref: '#/components/schemas/Tile' } }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    DashboardBody:
      description: POST ignores `tiles` and `variables`. Older servers ignore an empty `filters`.
      type: object
      properties:
        name: { type: [string, 'null'] }
        description: { type: string }
        pinned: { type: boolean }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        deleted: { type: boolean }
        filters: { $ref: 'common.yaml#/components/schemas/Open' }
        variables: { $ref: 'common.yaml#/components/schemas/Open' }
        tiles: { type: array, items: { $ref: '#/components/schemas/TileChange' } }
    Tile:
      description: Has one of `insight`, `text`, `button_tile` and `widget`, or a type that is newer than this description.
      type: object
      required: [id]
      properties:
        id: { type: integer }
        order: { type: [integer, 'null'] }
        color: { type: [string, 'null'] }
        deleted: { type: [boolean, 'null'] }
        layouts: { $ref: '#/components/schemas/Layouts' }
        filters_overrides: { type: [object, 'null'], additionalProperties: true }
        show_description: { type: [boolean, 'null'] }
        transparent_background: { type: [boolean, 'null'] }
        insight: { oneOf: [{ $ref: '#/components/schemas/TileInsight' }, { type: 'null' }] }
        text: { oneOf: [{ $ref: '#/components/schemas/TileText' }, { type: 'null' }] }
        button_tile: { type: [object, 'null'], additionalProperties: true }
        widget: { type: [object, 'null'], additionalProperties: true }
    TileInsight:
      description: The query is left out on purpose, because here it has the dashboard's filters merged in.
      type: object
      required: [id]
      properties:
        id: { type: integer }
        short_id: { type: string }
        name: { type: [string, 'null'] }
        derived_name: { type: [string, 'null'] }
        description: { type: [string, 'null'] }
        deleted: { type: boolean }
    TileText:
      type: object
      required: [body]
      properties:
        id: { type: integer }
        body: { type: [string, 'null'] }
    TileChange:
      description: Without `id`, a text or button makes a new tile every time. Insights are attached through the insight.
      type: object
      properties:
        id: { type: integer }
        deleted: { type: boolean }
        color: { type: [string, 'null'] }
        layouts: { $ref: '#/components/schemas/Layouts' }
        filters_overrides: { type: [object, 'null'], additionalProperties: true }
        show_description: { type: [boolean, 'null'] }
        transparent_background: { type: [boolean, 'null'] }
        text: { $ref: '#/components/schemas/TileText' }
        button_tile: { $ref: 'common.yaml#/components/schemas/Open' }
    Layouts:
      type: object
      properties:
        sm: { $ref: '#/components/schemas/Box' }
        xs: { $ref: '#/components/schemas/Box' }
    Box:
      description: A place on the grid, which has 12 columns for `sm`. Older servers also store partial boxes.
      type: object
      properties:
        x: { type: integer }
        y: { type: integer }
        w: { type: integer }
        h: { type: integer }
