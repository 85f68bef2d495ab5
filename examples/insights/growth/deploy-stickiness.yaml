kind: stickiness
name: Days with a deploy
events: [{ event: deploy_succeeded }]
properties: [{ cohort: staff, not: true }]
