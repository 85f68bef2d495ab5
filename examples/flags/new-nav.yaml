description: The redesigned navigation.
tags: [product]
active: true
# Any one condition admits a person.
conditions:
  - properties:
      - { cohort: staff }
    rollout: 100
  - rollout: 25
