description: The redesigned navigation.
tags: [product]
active: true
# Any one condition admits a person.
conditions:
  - properties:
      - { person: is_staff, value: true }
    rollout: 100
  - rollout: 25
