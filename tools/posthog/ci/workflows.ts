import { UserError } from '../support/errors.js';

export type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

export interface WorkflowOptions {
  /** The workspace, relative to `packageDir`. */
  workspaceDir: string;
  /** Absent if no package.json has posthog-tools. It is then installed apart, from a tarball or a URL. */
  packageManager?: PackageManager;
  /** The folder whose package.json has posthog-tools as a dev dependency, relative to the repository. Default: `.` */
  packageDir?: string;
}

/** The repository secret that holds a read-only personal API key. */
export const KEY_SECRET = 'POSTHOG_READ_ONLY_KEY';

/** Without a package.json, the package comes from this repository variable, else from this file. */
export const PACKAGE_VARIABLE = 'POSTHOG_TOOLS_PACKAGE';
export const PACKAGE_TARBALL = '.github/posthog-tools.tgz';

// npm would look a bare name up in the registry, so it is given only a URL or the whole path of a file.
const APART = `name: Install posthog-tools
        env:
          PACKAGE: \${{ vars.${PACKAGE_VARIABLE} || '${PACKAGE_TARBALL}' }}
        run: |
          case "$PACKAGE" in
            https://* | git+https://* | git+ssh://*) ;;
            *)
              PACKAGE="$GITHUB_WORKSPACE/$PACKAGE"
              if [ ! -f "$PACKAGE" ]; then
                echo "::error::Commit the tarball of posthog-tools as ${PACKAGE_TARBALL}, or set the variable ${PACKAGE_VARIABLE} to its URL."
                exit 1
              fi
              ;;
          esac
          npm install --prefix "$RUNNER_TEMP/posthog-tools" --no-audit --no-fund "$PACKAGE"
          echo "$RUNNER_TEMP/posthog-tools/node_modules/.bin" >> "$GITHUB_PATH"`;

// Each `run` uses the installed package or fails; none of them would download a package of that name.
const MANAGERS: Record<PackageManager, { setUp?: string; install: string; run: string }> = {
  npm: { install: 'npm ci', run: 'npm exec --no --' },
  pnpm: { setUp: 'run: corepack enable', install: 'pnpm install --frozen-lockfile', run: 'pnpm exec' },
  yarn: { setUp: 'run: corepack enable', install: 'yarn install --frozen-lockfile', run: 'yarn run' },
  bun: { setUp: 'uses: oven-sh/setup-bun@v2', install: 'bun install --frozen-lockfile', run: 'bun run' },
};

const POSTHOG = `POSTHOG_PERSONAL_API_KEY: \${{ secrets.${KEY_SECRET} }}
          POSTHOG_PROJECT_ID: \${{ vars.POSTHOG_PROJECT_ID }}
          POSTHOG_HOST: \${{ vars.POSTHOG_HOST }}`;

/** The three workflows, by path. */
export function workflowFiles({
  workspaceDir,
  packageManager,
  packageDir = '.',
}: WorkflowOptions): Record<string, string> {
  const manager = packageManager && MANAGERS[packageManager];
  const install = manager ? [manager.setUp, `run: ${manager.install}`].filter(Boolean) : [APART];
  const tool = (command: string): string =>
    `${manager ? `${manager.run} ` : ''}posthog-tools ${command} --dir "$WORKSPACE_DIR"`;
  const start = (minutes: number, depth = 1): string => `runs-on: ubuntu-latest
    timeout-minutes: ${minutes}
    env:
      WORKSPACE_DIR: ${folder(workspaceDir)}
    defaults:
      run:
        working-directory: ${folder(packageDir)}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: ${depth}
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - ${install.join('\n      - ')}`;

  return {
    '.github/workflows/posthog-plan.yml': `name: PostHog plan

on: pull_request

permissions: {}

concurrency:
  group: \${{ github.workflow }}-\${{ github.ref }}
  cancel-in-progress: true

jobs:
  plan:
    permissions:
      contents: read
      pull-requests: write
    ${start(20, 2)}
        id: install
      # HEAD merges the pull request into its base, so HEAD^1 is the base.
      - name: Validate, then plan
        run: ${tool('ci plan --since HEAD^1')}
        env:
          ${POSTHOG}
          GITHUB_TOKEN: \${{ github.token }}
      - name: Audit the tracking code
        if: \${{ !cancelled() && steps.install.outcome == 'success' }}
        run: ${tool('audit --offline --fail-on error')}
`,
    '.github/workflows/posthog-report.yml': `name: PostHog weekly report

on:
  schedule:
    - cron: '17 8 * * 1'
  workflow_dispatch:
    inputs:
      until:
        description: The day on which the week ends (YYYY-MM-DD), or "now". Empty for the last UTC midnight.

permissions: {}

concurrency: \${{ github.workflow }}

jobs:
  report:
    permissions:
      contents: write
      pull-requests: write
    ${start(90)}
      - name: Write the report and open a pull request
        run: ${tool('ci report --max-wait 1h')}
        env:
          ${POSTHOG}
          POSTHOG_REPORT_UNTIL: \${{ inputs.until }}
          GITHUB_TOKEN: \${{ github.token }}
`,
    '.github/workflows/posthog-drift.yml': `name: PostHog drift

on:
  schedule:
    - cron: '43 6 * * *'
  workflow_dispatch:

permissions: {}

jobs:
  drift:
    permissions:
      contents: read
    ${start(20)}
      - name: Look for edits made in PostHog
        run: ${tool('ci drift')}
        env:
          ${POSTHOG}
`,
  };
}

/** A folder as a YAML string. GitHub would evaluate an expression even inside quotes. */
function folder(path: string): string {
  if (!path.includes('${{')) return JSON.stringify(path.replaceAll('\\', '/') || '.');
  throw new UserError(
    `A workflow cannot name the folder ${JSON.stringify(path)}, because it contains "\${{". Rename it.`,
  );
}
