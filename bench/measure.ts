import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const PEAK_MEMORY = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));

export interface Place {
  cwd: string;
  env?: Record<string, string>;
}

/** A line of the table. */
export interface Figure {
  what: string;
  measured: string;
  target: string;
  met: boolean;
}

/**
 * Runs Node and returns the wall time in milliseconds. The environment is bare, because variables such as
 * NODE_EXTRA_CA_CERTS slow `node -e 0` too and would flatter every ratio.
 */
export async function timeNode(words: string[], { cwd, env }: Place): Promise<{ ms: number; stderr: string }> {
  const start = performance.now();
  const child = spawn(process.execPath, words, { cwd, env: { ...env }, stdio: ['ignore', 'ignore', 'pipe'] });
  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  const [code] = (await once(child, 'close')) as [number | null];
  if (code !== 0) throw new Error(`node ${words.join(' ')} exited ${code}:\n${stderr}`);
  return { ms: performance.now() - start, stderr };
}

export async function peakMegabytes(words: string[], place: Place): Promise<number> {
  const { stderr } = await timeNode(['--require', PEAK_MEMORY, ...words], place);
  return Number(/peak kB: (\d+)/.exec(stderr)?.[1]) / 1024;
}

/** The median time of each job. They take turns, so that a busy moment hits them all alike. */
export async function medians(rounds: number, ...jobs: (() => Promise<{ ms: number }>)[]): Promise<number[]> {
  const times = jobs.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) times[index]?.push((await job()).ms);
  }
  return times.map((list) => list.sort((a, b) => a - b)[Math.floor(rounds / 2)] ?? NaN);
}

export function duration(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`;
}
