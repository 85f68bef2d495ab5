kind: lifecycle
name: New and returning deployers
interval: week
events: [{ action: deployed }]
