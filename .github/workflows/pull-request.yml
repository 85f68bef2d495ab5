name: Pull request

on: pull_request

permissions: {}

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: Lint, types and tests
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
      - run: .ci/run

  plan:
    permissions:
      contents: read
      pull-requests: write
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          fetch-depth: 2
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run build
        id: build
      # HEAD merges the pull request into its base, so HEAD^1 is the base.
      - name: Find the affected projects
        id: affected
        run: |
          projects=$(npm exec --no -- nx show projects --affected --base=HEAD^1 --head=HEAD --json)
          echo "projects=$projects" >> "$GITHUB_OUTPUT"
      # Not through nx, which would turn drift's exit code 2 into 1.
      - name: Validate, then plan
        if: contains(fromJSON(steps.affected.outputs.projects), 'posthog-tools')
        run: node dist/cli.js ci plan
        env:
          POSTHOG_PERSONAL_API_KEY: ${{ secrets.POSTHOG_READ_ONLY_KEY }}
          POSTHOG_PROJECT_ID: ${{ vars.POSTHOG_PROJECT_ID }}
          POSTHOG_HOST: ${{ vars.POSTHOG_HOST }}
          GITHUB_TOKEN: ${{ github.token }}
      - name: Audit the tracking code
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: node dist/cli.js audit --offline --fail-on error
