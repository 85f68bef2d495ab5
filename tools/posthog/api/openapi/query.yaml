openapi: 3.1.0
info: { title: Queries, version: '1' }
paths:
  /api/projects/{project_id}/query/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/QueryBody' } } }
      responses:
        '200':
          description: The results.
          content: { application/json: { schema: { $ref: '#/components/schemas/QueryResult' } } }
        '202':
          description: Still running.
          content: { application/json: { schema: { $ref: '#/components/schemas/QueryResult' } } }
  /api/projects/{project_id}/query/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: Done. A failed query is a 400 or a 500, and an expired one a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/QueryPoll' } } }
        '202':
          description: Still running.
          content: { application/json: { schema: { $ref: '#/components/schemas/QueryPoll' } } }
components:
  schemas:
    QueryBody:
      type: object
      required: [query]
      properties:
        query: { $ref: 'common.yaml#/components/schemas/Open' }
        name: { type: string, description: A label for the query log. }
        refresh:
          type: string
          enum: [blocking, force_blocking, async, lazy_async, force_async, async_except_on_cache_miss, force_cache]
    QueryResult:
      type: object
      additionalProperties: true
      properties:
        results: { description: Its shape depends on the kind of query. }
        columns: { type: [array, 'null'], items: {} }
        types: { type: [array, 'null'], items: {} }
        hasMore: { type: [boolean, 'null'] }
        is_cached: { type: boolean }
        last_refresh: { type: [string, 'null'] }
        timezone: { type: string }
        resolved_date_range: { type: [object, 'null'], additionalProperties: true }
        error: { type: [string, 'null'], description: Trends give an empty string on success. }
        query_status: { oneOf: [{ $ref: '#/components/schemas/QueryStatus' }, { type: 'null' }] }
    QueryPoll:
      type: object
      required: [query_status]
      properties:
        query_status: { $ref: '#/components/schemas/QueryStatus' }
    QueryStatus:
      type: object
      required: [id]
      properties:
        id: { type: string }
        complete: { type: [boolean, 'null'] }
        error: { type: [boolean, 'null'] }
        error_message: { type: [string, 'null'] }
        results: { description: The whole response of the finished query. }
