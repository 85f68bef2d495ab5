kind: trends
name: Deploys
description: Successful and failed deploys, without those of staff.
cohort: external-developers
display: bar
events:
  - event: deploy_succeeded
  - event: deploy_failed
