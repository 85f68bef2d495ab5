kind: trends
name: Deploy failure rate
description: Failed deploys as a share of all, beside the period before.
filter_test_accounts: true
compare: true
format: percentage_scaled
events: [{ event: deploy_failed }, { event: deploy_succeeded }]
formula: A / (A + B)
# People may change the period in PostHog without that being drift.
ignore: [date_from]
