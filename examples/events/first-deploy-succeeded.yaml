name: first_deploy_succeeded
description: An account's first deploy goes live.
tags: [product]
properties:
  duration_seconds: { type: number, required: true }
