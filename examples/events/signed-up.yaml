name: signed_up
description: An account is made.
owner: growth team
tags: [growth]
properties:
  method: { type: string, required: true, values: [github, google, email] }
