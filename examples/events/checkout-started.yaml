name: checkout_started
description: The payment form opens.
tags: [revenue]
properties:
  plan: { type: string, required: true, values: [pro, team] }
