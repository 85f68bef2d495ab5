import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type { TestContext } from 'node:test';
import { shellWord } from '../../../render/result.js';
import type { Sandbox } from '../../../sandbox/index.js';
import { CLI } from '../../support/workspace.js';

const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** The options of a test that needs a terminal. */
export const needsTerminal = { skip: !hasScript && "util-linux's `script` is needed to give the command a terminal" };

/** Runs the built command on a pseudo-terminal. */
export function onTerminal(t: TestContext, { dir, sandbox }: { dir: string; sandbox: Sandbox }, command: string) {
  const line = `stty cols 160 rows 50; exec ${[process.execPath, CLI].map(shellWord).join(' ')} ${command}`;
  const child = spawn('script', ['--quiet', '--return', '--command', line, '/dev/null'], {
    cwd: dir,
    env: {
      PATH: process.env.PATH,
      TERM: 'xterm',
      NO_COLOR: '1',
      POSTHOG_HOST: sandbox.url,
      POSTHOG_PERSONAL_API_KEY: sandbox.key,
      POSTHOG_PROJECT_ID: String(sandbox.projectId),
    },
  });
  t.after(() => void child.kill());
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
  const done = once(child, 'close').then(([exitCode]) => ({ exitCode, screen }));
  return {
    done,
    type: (keys: string) => void child.stdin.write(keys),
    async shows(pattern: RegExp): Promise<void> {
      while (!pattern.test(screen)) {
        const ended = await Promise.race([done, once(child.stdout, 'data').then(() => undefined)]);
        if (ended && !pattern.test(screen)) throw new Error(`The command ended without showing ${pattern}:\n${screen}`);
      }
    },
  };
}
