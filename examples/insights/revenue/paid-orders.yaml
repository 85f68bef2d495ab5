# yaml-language-server: $schema=../../../schemas/insight.json
kind: trends
name: Paid orders
tags: [revenue]
cohort: paying-users
display: bar
interval: week
date_from: -90d
prefix: $
events:
  - { event: order_paid, math: sum, math_property: amount }
