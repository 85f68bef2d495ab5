description: One page in place of three at checkout.
tags: [revenue]
# Launching the experiment in PostHog turns this on. Run pull afterwards.
active: false
rollout: 100
variants:
  - { key: control, rollout: 50 }
  - { key: short, rollout: 50, name: One page }
payloads:
  short: { pages: 1 }
