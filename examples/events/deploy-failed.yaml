name: deploy_failed
description: A deploy stops with an error.
tags: [product]
properties:
  reason: { type: string, required: true, values: [build_error, timeout, missing_env] }
