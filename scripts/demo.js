// Takes the sample workspace through plan, apply, plan and report against the sandbox.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installIfNeeded, root } from './install.js';

const SAMPLE = ['posthog.config.yaml', 'docs/taxonomy.md', 'dashboards', 'insights', 'cohorts'];
const STEPS = ['plan', 'apply --yes', 'plan --detailed-exitcode', 'report --stdout'];

installIfNeeded();
const { bundle } = await import('./bundle.js');
await bundle();

// A copy, so that every run starts from an empty sandbox and your own sandbox keeps its state.
const copy = mkdtempSync(join(tmpdir(), 'posthog-tools-demo-'));
try {
  for (const path of SAMPLE) cpSync(join(root, path), join(copy, path), { recursive: true });
  for (const step of STEPS) {
    console.log(`\n$ posthog-tools ${step} --sandbox\n`);
    const words = [join(root, 'dist/cli.js'), ...step.split(' '), '--sandbox'];
    process.exitCode = spawnSync(process.execPath, words, { cwd: copy, stdio: 'inherit' }).status ?? 1;
    if (process.exitCode !== 0) break;
  }
} finally {
  rmSync(copy, { recursive: true, force: true });
}
