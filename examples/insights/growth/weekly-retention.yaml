kind: retention
name: Deploying after sign-up
start: signed_up
returning: deploy_succeeded
period: week
type: first_time
date_from: -8w
