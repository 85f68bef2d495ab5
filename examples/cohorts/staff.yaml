name: Staff
description: PostHog's raw filters, for what conditions cannot say.
filters:
  properties:
    type: OR
    values:
      - type: AND
        values:
          - { type: person, key: is_staff, operator: exact, value: ['true'] }
