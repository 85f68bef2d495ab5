openapi: 3.1.0
info: { title: Experiments, version: '1' }
paths:
  /api/projects/{project_id}/experiments/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
    get:
      parameters:
        - { $ref: 'common.yaml#/components/parameters/limit' }
        - { $ref: 'common.yaml#/components/parameters/offset' }
        - { name: archived, in: query, schema: { type: boolean } }
        - { name: feature_flag_id, in: query, schema: { type: integer } }
      responses:
        '200':
          description: Archived ones come only with `archived=true`. Newer servers leave the metrics out.
          content: { application/json: { schema: { $ref: '#/components/schemas/ExperimentPage' } } }
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/ExperimentBody' } } }
      responses:
        '201':
          description: Created.
          content: { application/json: { schema: { $ref: '#/components/schemas/Experiment' } } }
  /api/projects/{project_id}/experiments/{id}/:
    parameters:
      - { $ref: 'common.yaml#/components/parameters/project' }
      - { $ref: 'common.yaml#/components/parameters/id' }
    get:
      responses:
        '200':
          description: A deleted experiment is a 404.
          content: { application/json: { schema: { $ref: '#/components/schemas/Experiment' } } }
    patch:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/ExperimentBody' } } }
      responses:
        '200':
          description: Updated. Setting `deleted` removes or restores it; DELETE is a 405.
          content: { application/json: { schema: { $ref: '#/components/schemas/Experiment' } } }
components:
  schemas:
    ExperimentPage:
      allOf:
        - { $ref: 'common.yaml#/components/schemas/Page' }
        - type: object
          required: [results]
          properties:
            results: { type: array, items: { $ref: '#/components/schemas/Experiment' } }
    Experiment:
      type: object
      required: [id, name, feature_flag_key]
      properties:
        id: { type: integer }
        name: { type: string }
        description: { type: [string, 'null'] }
        feature_flag_key: { type: string }
        type: { type: [string, 'null'], description: Only on create. }
        parameters: { type: [object, 'null'], additionalProperties: true }
        metrics: { type: [array, 'null'], items: { $ref: 'common.yaml#/components/schemas/Open' } }
        metrics_secondary: { type: [array, 'null'], items: { $ref: 'common.yaml#/components/schemas/Open' } }
        primary_metrics_ordered_uuids: { type: [array, 'null'], items: { type: string } }
        secondary_metrics_ordered_uuids: { type: [array, 'null'], items: { type: string } }
        exposure_criteria: { type: [object, 'null'], additionalProperties: true }
        stats_config: { type: [object, 'null'], additionalProperties: true }
        holdout_id: { type: [integer, 'null'] }
        only_count_matured_users: { type: boolean }
        start_date: { type: [string, 'null'] }
        end_date: { type: [string, 'null'] }
        conclusion: { type: [string, 'null'] }
        conclusion_comment: { type: [string, 'null'] }
        archived: { type: boolean }
        deleted: { type: [boolean, 'null'] }
        status: { type: [string, 'null'] }
        feature_flag: { $ref: 'common.yaml#/components/schemas/Open' }
        saved_metrics: { type: array, items: { $ref: 'common.yaml#/components/schemas/Open' } }
        exposure_cohort: { type: [integer, 'null'] }
        created_at: { type: [string, 'null'] }
        created_by: { $ref: 'common.yaml#/components/schemas/Creator' }
    ExperimentBody:
      type: object
      properties:
        name: { type: string }
        description: { type: [string, 'null'] }
        feature_flag_key: { type: string }
        type: { type: [string, 'null'], description: Only on create. }
        parameters: { type: [object, 'null'], additionalProperties: true }
        metrics: { type: [array, 'null'], items: { $ref: 'common.yaml#/components/schemas/Open' } }
        metrics_secondary: { type: [array, 'null'], items: { $ref: 'common.yaml#/components/schemas/Open' } }
        primary_metrics_ordered_uuids: { type: [array, 'null'], items: { type: string } }
        secondary_metrics_ordered_uuids: { type: [array, 'null'], items: { type: string } }
        exposure_criteria: { type: [object, 'null'], additionalProperties: true }
        stats_config: { type: [object, 'null'], additionalProperties: true }
        holdout_id: { type: [integer, 'null'] }
        only_count_matured_users: { type: boolean }
        start_date: { type: [string, 'null'] }
        end_date: { type: [string, 'null'] }
        conclusion: { type: [string, 'null'] }
        conclusion_comment: { type: [string, 'null'] }
        archived: { type: boolean }
        deleted: { type: [boolean, 'null'] }
        saved_metrics_ids: { type: [array, 'null'], items: { $ref: 'common.yaml#/components/schemas/Open' } }
        allow_unknown_events: { type: boolean }
        update_feature_flag_params: { type: boolean }
