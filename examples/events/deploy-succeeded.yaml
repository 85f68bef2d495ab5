name: deploy_succeeded
description: Any later deploy goes live.
tags: [product]
properties:
  duration_seconds: { type: number, required: true }
