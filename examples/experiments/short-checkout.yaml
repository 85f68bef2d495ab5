name: Short checkout
description: A checkout of one page leads to more paid orders.
flag: short-checkout
exposure:
  multiple_variants: first_seen
metrics:
  - type: funnel
    name: Paid within three days
    steps: [{ event: checkout_started }, { event: order_paid }]
    window: 3
  - { type: mean, name: Revenue per person, event: order_paid, math: sum, math_property: amount }
secondary_metrics:
  - type: ratio
    name: Average order
    numerator: { event: order_paid, math: sum, math_property: amount }
    denominator: { event: order_paid }
  - type: retention
    name: Deployed in the week after paying
    start: { event: order_paid }
    returning: { action: deployed }
    from: 1
    to: 7
