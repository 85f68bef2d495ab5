# Where openapi/ knowingly departs from PostHog's published schema. Read by scripts/compare-openapi.js.
- why: The server reads these from the raw request body.
  differences:
    - 'DashboardBody.filters: published as read-only'
    - 'DashboardBody.tiles: published as read-only'
    - 'DashboardBody.variables: published as read-only'
- why: One type serves both list rows and whole objects, so what only the whole object has is optional.
  differences:
    - 'Dashboard.filters: not published'
    - 'Dashboard.tiles: not published'
    - 'Dashboard.variables: not published'
    - 'EventDefinition.default_columns: not published'
    - 'EventDefinition.description: not published'
    - 'EventDefinition.hidden: not published'
    - 'EventDefinition.owner: not published'
    - 'EventDefinition.verified: not published'
- why: These are written as ids and read back as objects.
  differences:
    - 'Alert.insight: published as number'
    - 'Alert.subscribed_users[]: published as number'
    - 'EventDefinition.owner: published as null or number'
- why: The published request for flags lists only some of the fields that the server takes.
  differences:
    - 'FlagBody._should_create_usage_dashboard: not published'
    - 'FlagBody.bucketing_identifier: not published'
    - 'FlagBody.deleted: not published'
    - 'FlagBody.ensure_experience_continuity: not published'
    - 'FlagBody.evaluation_runtime: not published'
    - 'FlagBody.has_encrypted_payloads: not published'
    - 'FlagBody.is_remote_configuration: not published'
    - 'FlagBody.original_flag: not published'
    - 'FlagBody.version: not published'
- why: Only newer servers archive flags.
  differences:
    - 'Flag.archived: not published'
    - 'FlagBody.archived: not published'
    - 'GET feature_flags/?archived: not published'
- why: PostHog's server code has these, undocumented.
  differences:
    - 'GET alerts/?insight_id: not published'
    - 'GET event_definitions/?event_type: not published'
    - 'GET event_definitions/?ordering: not published'
    - 'GET insights/?order: not published'
    - 'GET query/{id}/: no 202 published'
    - 'POST query/: no 202 published'
    - 'Insight.saved: not published'
    - 'InsightBody.saved: not published'
- why: Older servers keep these routes internal.
  differences:
    - 'GET schema_property_groups/: not published'
    - 'POST schema_property_groups/: not published'
    - 'GET schema_property_groups/{id}/: not published'
    - 'PATCH schema_property_groups/{id}/: not published'
    - 'DELETE schema_property_groups/{id}/: not published'
    - 'GET event_schemas/: not published'
    - 'POST event_schemas/: not published'
    - 'DELETE event_schemas/{id}/: not published'
- why: These lie outside a project's resources, and an extract of the schema may leave them out.
  differences:
    - 'GET the project: not published'
    - 'GET /api/personal_api_keys/@current/: not published'
    - 'GET /api/organizations/{organization_id}/members/: not published'
