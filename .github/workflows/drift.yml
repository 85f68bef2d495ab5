name: Drift

on:
  schedule:
    - cron: '43 6 * * *'
  workflow_dispatch:

permissions: {}

jobs:
  drift:
    permissions:
      contents: read
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run build
      - name: Look for edits made in PostHog
        run: node dist/cli.js ci drift
        env:
          POSTHOG_PERSONAL_API_KEY: ${{ secrets.POSTHOG_READ_ONLY_KEY }}
          POSTHOG_PROJECT_ID: ${{ vars.POSTHOG_PROJECT_ID }}
          POSTHOG_HOST: ${{ vars.POSTHOG_HOST }}
