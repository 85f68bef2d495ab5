import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../../specs/paths.js';
import { privateFolder } from '../../specs/private-folder.js';
import { codeOf, UserError } from '../../support/errors.js';

const TRIES = 4;
const HEARTBEAT_MS = 1000;
const SILENCE_MS = 10_000;
/** The process, a counter, when the process started, and the machine. */
const CLAIM = /^(\d+)\.\d+\.(\d*)@(.*)$/;
const HERE = encodeURIComponent(hostname());
let claims = 0;

/**
 * Runs `work` while no other apply runs in this workspace. Each contender leaves a file that names its process and
 * goes ahead only if it then sees no other live one, so a killed apply blocks nobody.
 */
export async function withLock<T>(root: string, work: () => Promise<T>): Promise<T> {
  const folder = privateFolder(root, 'locks');
  const mine = `${process.pid}.${claims++}.${processInfo(process.pid)?.started ?? ''}@${HERE}`;
  const release = (): void => rmSync(join(folder, mine), { force: true });
  const heartbeat = setInterval(() => touch(join(folder, mine)), HEARTBEAT_MS).unref();
  process.once('exit', release);
  try {
    for (let tries = 1; ; tries++) {
      const rival = await claim(folder, mine);
      if (!rival) return await work();
      release();
      if (tries === TRIES) throw refusal(rival);
      // Two that started together have both stepped back; chance lets one of them go first.
      await sleep(Math.random() * 80);
    }
  } finally {
    clearInterval(heartbeat);
    process.off('exit', release);
    release();
  }
}

/** Leaves our file, clears away those of the dead, and gives the name of one that is held. */
async function claim(folder: string, mine: string): Promise<string | undefined> {
  try {
    writeFileSync(join(folder, mine), '');
  } catch (error) {
    throw new UserError(`Cannot write in ${folder}: ${causeOf(error)}. It keeps two applies from running at once.`);
  }
  for (const name of readdirSync(folder)) {
    const [, pid, started, host] = CLAIM.exec(name) ?? [];
    if (!pid || name === mine) continue;
    if (host === HERE ? isAlive(Number(pid), started) : await isBeating(join(folder, name))) return name;
    rmSync(join(folder, name), { force: true });
  }
  return undefined;
}

function refusal(rival: string): UserError {
  const [, pid, , host] = CLAIM.exec(rival) ?? [];
  return new UserError(
    `Another apply is running in this workspace (process ${pid}${host === HERE ? '' : ` on ${host}`}). Wait for it to end. If there is none, delete .posthog/locks/${rival}.`,
  );
}

function isAlive(pid: number, started: string | undefined): boolean {
  // A killed process lingers until it is reaped, which in a container may be never, and its id is then given out again.
  const info = processInfo(pid);
  if (info && started) return info.started === started && !info.ended;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Only Linux tells. */
function processInfo(pid: number): { started?: string; ended: boolean } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { started: fields[19], ended: fields[0] === 'Z' };
  } catch {
    return undefined;
  }
}

/** A process in another container, or on a machine that shares the folder, cannot be asked. Its file can be watched. */
async function isBeating(file: string): Promise<boolean> {
  const touched = (): number | undefined => statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  const first = touched();
  if (first === undefined) return false;
  const deadline = Math.min(first, Date.now()) + SILENCE_MS;
  while (Date.now() < deadline && touched() === first) await sleep(100);
  return ![first, undefined].includes(touched());
}

function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // Someone has cleaned the folder. That is no reason to stop halfway.
  }
}
