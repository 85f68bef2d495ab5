# Anything that PostHog can store, written in full. A slug stands wherever it wants a cohort's id.
kind: query
name: Browsers of paying users
query:
  kind: TrendsQuery
  series: [{ kind: EventsNode, event: $pageview, math: dau }]
  properties: [{ type: cohort, key: id, value: paying-users }]
  breakdownFilter: { breakdown: $browser, breakdown_type: event }
  trendsFilter: { display: ActionsPie }
