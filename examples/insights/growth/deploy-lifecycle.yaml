kind: lifecycle
name: New and returning deployers
interval: week
events: [{ event: deploy_succeeded }]
