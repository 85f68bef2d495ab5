openapi: 3.1.0
info: { title: What all resources share, version: '1' }
paths: {}
components:
  securitySchemes:
    personalApiKey: { type: http, scheme: bearer }
  parameters:
    project: { name: project_id, in: path, required: true, schema: { type: integer } }
    id: { name: id, in: path, required: true, schema: { type: [integer, string] } }
    limit: { name: limit, in: query, description: Newer servers cut it to 1000., schema: { type: integer } }
    offset: { name: offset, in: query, schema: { type: integer } }
  schemas:
    Open:
      description: An object that the tool passes through whole, such as a query, a filter or a metric.
      type: object
      additionalProperties: true
    Page:
      type: object
      properties:
        count: { type: integer }
        next: { type: [string, 'null'], description: 'May name another host, so it is never followed.' }
    Tags:
      description: Trimmed, lower-cased and unordered. Sending them replaces the whole set.
      type: array
      items: { type: string }
    User:
      type: object
      required: [id, email]
      properties:
        id: { type: integer }
        uuid: { type: string }
        email: { type: string }
        first_name: { type: string }
        last_name: { type: string }
    Creator:
      description: Null for what PostHog made by itself.
      oneOf: [{ $ref: '#/components/schemas/User' }, { type: 'null' }]
