name: Growth
description: Who arrives, and who stays.
tags: [weekly]
# The specs say which tiles there are; people arrange them in PostHog.
ignore: [layout, pinned]
tiles:
  - text: |
      ## Growth
      Ask in the team's channel before changing a definition here.
  - insight: signups
  - insight: weekly-retention
  - insight: deploy-lifecycle
  - insight: deploy-stickiness
  - insight: deploy-failure-rate
  - insight: failure-reasons
  - insight: browsers
  - insight: from-the-home-page
