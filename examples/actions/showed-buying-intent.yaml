name: Showed buying intent
description: Looked at the prices, or opened the payment form for a paid plan.
tags: [revenue]
steps:
  - event: $pageview
    url: /pricing
  - event: checkout_started
    properties:
      - { key: plan, value: [pro, team] }
