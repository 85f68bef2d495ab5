name: External developers
description: Everyone with an account who is not on the staff.
match: all
conditions:
  - { person: plan, operator: exact, value: [free, pro, team] }
  - { person: is_staff, operator: is_not, value: ['true'] }
