description: Search in the new navigation, for the paying customers who have it.
tags: [product]
active: true
conditions:
  - properties:
      - { flag: new-nav }
      - { person: plan, value: [pro, team] }
    rollout: 50
payload: { placeholder: Search projects, max_results: 8 }
