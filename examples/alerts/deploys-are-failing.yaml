name: Deploys are failing
insight: deploy-failure-rate
threshold: { upper: 0.25 }
check_ongoing_interval: true
interval: hourly
subscribers: [you@example.com]
