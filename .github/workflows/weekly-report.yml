name: Weekly report

on:
  schedule:
    - cron: '17 8 * * 1'
  workflow_dispatch:
    inputs:
      until:
        description: The day on which the week ends (YYYY-MM-DD), or "now". Empty for the last UTC midnight.

permissions: {}

concurrency: ${{ github.workflow }}

jobs:
  report:
    permissions:
      contents: write
      pull-requests: write
    runs-on: ubuntu-latest
    timeout-minutes: 90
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
      - name: Write the report and open a pull request
        run: node dist/cli.js ci report --max-wait 1h
        env:
          POSTHOG_PERSONAL_API_KEY: ${{ secrets.POSTHOG_READ_ONLY_KEY }}
          POSTHOG_PROJECT_ID: ${{ vars.POSTHOG_PROJECT_ID }}
          POSTHOG_HOST: ${{ vars.POSTHOG_HOST }}
          POSTHOG_REPORT_UNTIL: ${{ inputs.until }}
          GITHUB_TOKEN: ${{ github.token }}
