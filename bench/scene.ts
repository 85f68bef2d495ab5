import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isWrite, startSandbox, type Sandbox } from '../tools/posthog/sandbox/index.js';
import { timeNode, type Place } from './measure.js';

export interface Scene extends Place {
  sandbox: Sandbox;
  run(...words: string[]): Promise<{ ms: number; requests: number; writes: number }>;
}

/** A workspace of `dashboards` dashboards with 10 insights each, and an empty sandbox in this process. */
export async function withScene<T>(
  dashboards: number,
  latency: number,
  work: (scene: Scene) => Promise<T>,
): Promise<T> {
  const sandbox = await startSandbox({ latency });
  const cwd = mkdtempSync(join(tmpdir(), 'posthog-tools-bench-'));
  const env = {
    POSTHOG_HOST: sandbox.url,
    POSTHOG_PROJECT_ID: `${sandbox.projectId}`,
    POSTHOG_PERSONAL_API_KEY: sandbox.key,
  };
  async function run(...words: string[]): ReturnType<Scene['run']> {
    sandbox.requests.length = 0;
    const { ms } = await timeNode(words, { cwd, env });
    return { ms, requests: sandbox.requests.length, writes: sandbox.requests.filter(isWrite).length };
  }
  try {
    writeSpecs(cwd, dashboards);
    return await work({ sandbox, cwd, env, run });
  } finally {
    await sandbox.close();
    rmSync(cwd, { recursive: true, force: true });
  }
}

function writeSpecs(root: string, dashboards: number): void {
  for (const folder of ['dashboards', 'insights', 'cohorts']) mkdirSync(join(root, folder));
  for (let d = 0; d < dashboards; d++) {
    const slugs = Array.from({ length: 10 }, (_, i) => `i${d}-${i}`);
    const tiles = slugs.map((slug) => `  - insight: ${slug}\n`).join('');
    writeFileSync(join(root, `dashboards/d${d}.yaml`), `name: d${d}\ntags: [bench]\ntiles:\n${tiles}`);
    for (const slug of slugs) {
      writeFileSync(join(root, `insights/${slug}.yaml`), `kind: trends\nname: ${slug}\nevents:\n  - event: ${slug}\n`);
    }
  }
}
