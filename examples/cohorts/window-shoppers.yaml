name: Window shoppers
conditions:
  - { performed_action: showed-buying-intent, within: 14d }
  - { cohort: paying-users, not: true }
