workspace: posthog-tools
taxonomy: docs/taxonomy.md
report:
  dir: docs/reports
  tag: gtm
  title: GTM weekly snapshot
audit:
  path: examples/app
