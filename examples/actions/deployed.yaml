name: Deployed
description: Any deploy that went live, the first one included.
tags: [product]
steps:
  - event: first_deploy_succeeded
  - event: deploy_succeeded
