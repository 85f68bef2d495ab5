name: Developer funnel
description: From a first visit to a first deploy, and who comes back.
tags: [gtm]
pinned: true
tiles:
  - text: '## From first visit to first deploy'
  - insight: page-views-by-landing-page
  - insight: install-command-copies
  - insight: deploys
  - insight: activation
  - insight: sign-up-retention
