import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { privateFolder } from '../../specs/private-folder.js';
import { codeOf, UserError } from '../../support/errors.js';

const TRIES = 4;
let claims = 0;

/**
 * Runs `work` while no other apply runs in this workspace. Each contender leaves a file that names its process and
 * goes ahead only if it then sees no other live one, so a killed apply blocks nobody and no time-out is needed.
 */
export async function withLock<T>(root: string, work: () => Promise<T>): Promise<T> {
  const folder = privateFolder(root, 'locks');
  const mine = `${process.pid}.${claims++}@${encodeURIComponent(hostname())}`;
  const release = (): void => rmSync(join(folder, mine), { force: true });
  for (let tries = 1; ; tries++) {
    writeFileSync(join(folder, mine), '');
    const rival = readdirSync(folder).find((name) => name !== mine && isHeld(folder, name));
    if (!rival) break;
    release();
    if (tries === TRIES) {
      throw new UserError(
        `Another apply is running in this workspace (process ${parseInt(rival)}). Wait for it to end. If there is none, delete .posthog/locks/${rival}.`,
      );
    }
    // Two that started together have both stepped back; chance lets one of them go first.
    await sleep(Math.random() * 80);
  }
  process.once('exit', release);
  try {
    return await work();
  } finally {
    process.off('exit', release);
    release();
  }
}

function isHeld(folder: string, name: string): boolean {
  const [, pid, host] = /^(\d+)\.\d+@(.*)$/.exec(name) ?? [];
  if (!pid) return false;
  // A process on another machine cannot be asked, and a folder restored from a CI cache must not stay locked.
  if (host === encodeURIComponent(hostname()) && isAlive(Number(pid))) return true;
  rmSync(join(folder, name), { force: true });
  return false;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
