# yaml-language-server: $schema=../../schemas/event.json
name: order_paid
description: A payment goes through.
owner: you@example.com
tags: [revenue]
properties:
  plan: { type: string, required: true, values: [pro, team] }
  amount: { type: number, required: true, description: In dollars. }
