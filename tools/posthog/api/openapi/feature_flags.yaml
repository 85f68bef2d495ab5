openapi: 3.1.0
info: { title: Feature flags, version: '1' }
paths:
  /api/projects/{project_id}/feature_flags/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: archived, in: query, schema: { type: boolean } }
        - { name: search, in: query, schema: { type: string } }
      responses:
        '200':
          description: Newer servers list archived flags only with `archived=true`.
          content: { application/json: { schema: { $ref: '#/components/schemas/FlagPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/FlagBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Flag' } } }
  /api/projects/{project_id}/feature_flags/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A deleted flag is still a 200, with `deleted` set.
          content: { application/json: { schema: { $ref: '#/components/schemas/Flag' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/FlagBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Flag' } } }
  /api/projects/{project_id}/feature_flags/evaluation_reasons/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { name: distinct_id, in: query, required: true, schema: { type: string } }
        - { name: groups, in: query, description: A JSON object., schema: { type: string } }
      responses:
        '200':
          description: Every flag, by key.
          content: { application/json: { schema: { $ref: '#/components/schemas/Evaluations' } } }
components:
  schemas:
    FlagPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Flag' } }
    Flag:
      type: object
      required: [id, key]
      properties:
        id: { type: integer }
        key: { type: string }
        name: { type: string, description: The description. }
        filters: { $ref: 'common.yaml#/components/schemas/Open' }
        active: { type: boolean }
        archived: { type: boolean }
        deleted: { type: boolean }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        version: { type: integer }
        ensure_experience_continuity: { type: [boolean, 'null'] }
        evaluation_runtime: { type: [string, 'null'] }
        bucketing_identifier: { type: [string, 'null'] }
        is_remote_configuration: { type: [boolean, 'null'] }
        has_encrypted_payloads: { type: [boolean, 'null'] }
        status: { type: string }
        last_called_at: { type: [string, 'null'] }
        experiment_set: { type: [array, 'null'], items: { type: integer } }
        usage_dashboard: { type: [integer, 'null'] }
        updated_at: { type: [string, 'null'] }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    FlagBody:
      description: A stale `version` is refused only together with `original_flag`, the values as last read.
      type: object
      properties:
        key: { type: string }
        name: { type: string, description: The description. }
        filters: { $ref: 'common.yaml#/components/schemas/Open' }
        active: { type: boolean }
        archived: { type: boolean }
        deleted: { type: boolean }
        tags: { $ref: 'common.yaml#/components/schemas/Tags' }
        version: { type: integer }
        ensure_experience_continuity: { type: [boolean, 'null'] }
        evaluation_runtime: { type: [string, 'null'] }
        bucketing_identifier: { type: [string, 'null'] }
        is_remote_configuration: { type: [boolean, 'null'] }
        has_encrypted_payloads: { type: [boolean, 'null'] }
        original_flag: { $ref: 'common.yaml#/components/schemas/Open' }
        _should_create_usage_dashboard: { type: boolean }
    Evaluations:
      type: object
      additionalProperties: { $ref: '#/components/schemas/Evaluation' }
    Evaluation:
      type: object
      required: [value, evaluation]
      properties:
        value: { type: [boolean, string], description: A variant's key or whether the flag is on. }
        evaluation:
          type: object
          required: [reason]
          properties:
            reason: { type: string }
            condition_index: { type: [integer, 'null'] }
