kind: retention
name: Retention after sign-up
description: New accounts that visit again.
start: signed_up
returning: $pageview
period: day
