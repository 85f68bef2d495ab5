import { spawn, type ChildProcess } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { TestContext } from 'node:test';
import { fileURLToPath } from 'node:url';
import { isWrite, startSandbox, type SandboxOptions, type SandboxRequest } from '../../sandbox/index.js';
import { colleague } from './colleague.js';

export const CLI = fileURLToPath(new URL('../../../../dist/cli.js', import.meta.url));

/** Text and bytes are written as they are, anything else as JSON. */
type Content = string | Uint8Array | object;

export interface RunOptions {
  /** Added to the clean environment; undefined takes a variable out. */
  env?: Record<string, string | undefined>;
  /** Relative to the workspace. */
  cwd?: string;
  input?: string;
}

export interface Run {
  /** Null if a signal ended the command. */
  exitCode: number | null;
  stdout: string;
  stderr: string;
  /** What the sandbox received while the command ran. */
  requests: SandboxRequest[];
  /** Those of `requests` that are neither reads nor queries. */
  writes: SandboxRequest[];
}

// Only these are inherited, so no key, proxy or CI setting of the machine reaches the command.
const INHERITED = ['PATH', 'TMPDIR', 'TEMP', 'TMP', 'SystemRoot', 'PATHEXT', 'NODE_V8_COVERAGE'];

/** A temporary folder with these files, a sandbox, and the built command to run against both. */
export async function workspace(
  t: Pick<TestContext, 'after'>,
  files: Record<string, Content> = {},
  options?: SandboxOptions,
) {
  const sandbox = await startSandbox(options);
  // The folder's name can become the workspace's, so it is the same in every run.
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'posthog-tools-')));
  const dir = join(home, 'acme');
  const running = new Map<ChildProcess, Promise<Run>>();
  t.after(async () => {
    for (const child of running.keys()) child.kill('SIGKILL');
    await Promise.allSettled(running.values());
    await sandbox.close();
    rmSync(home, { recursive: true, force: true });
  });

  function write(file: string, content: Content): void {
    const path = resolve(dir, file);
    mkdirSync(dirname(path), { recursive: true });
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(path, raw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
  const read = (file: string): string => readFileSync(resolve(dir, file), 'utf8');
  const remove = (file: string): void => rmSync(resolve(dir, file), { recursive: true });

  function start(command: string | string[], { env, cwd = '.', input }: RunOptions = {}) {
    const words = typeof command === 'string' ? command.split(' ').filter(Boolean) : command;
    const first = sandbox.requests.length;
    const child = spawn(process.execPath, [CLI, ...words], {
      cwd: resolve(dir, cwd),
      env: {
        ...Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
        HOME: home,
        POSTHOG_HOST: sandbox.url,
        POSTHOG_PERSONAL_API_KEY: sandbox.key,
        POSTHOG_PROJECT_ID: String(sandbox.projectId),
        ...env,
      },
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    // The command may exit without reading its input.
    child.stdin.on('error', () => undefined).end(input);
    const done = new Promise<Run>((settle, reject) => {
      child.on('error', reject).on('close', (exitCode) => {
        running.delete(child);
        const requests = sandbox.requests.slice(first);
        settle({ exitCode, ...output, requests, writes: requests.filter(isWrite) });
      });
    });
    running.set(child, done);
    return { child, done };
  }
  const cli = (command: string | string[], runOptions?: RunOptions): Promise<Run> => start(command, runOptions).done;

  mkdirSync(dir);
  for (const [file, content] of Object.entries(files)) write(file, content);
  return { dir, cli, start, posthog: colleague(sandbox), sandbox, write, read, remove };
}
