kind: funnel
name: Checkout
tags: [revenue]
window_minutes: 120
breakdown: plan
steps:
  - event: $pageview
    name: Saw pricing
    properties: [{ key: $pathname, value: /pricing }]
  - { event: checkout_started }
  - { event: order_paid }
exclusions:
  - { event: deploy_failed, from_step: 2, to_step: 3 }
