kind: sql
name: Why deploys fail
sql: |
  SELECT properties.reason AS reason, count() AS failures
  FROM events
  WHERE event = 'deploy_failed' AND person_id NOT IN COHORT 'staff'
  GROUP BY reason
  ORDER BY failures DESC
