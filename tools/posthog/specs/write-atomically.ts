import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { codeOf } from '../support/errors.js';

/**
 * Replaces a file at once, keeping its mode and, where that is allowed, its owner. `path` must not be a link. `stillDue`
 * is asked with no pause before the replacing, and its answer is returned.
 */
export function replaceAtomically(path: string, bytes: Uint8Array, stillDue: () => boolean): Promise<boolean> {
  const { mode, uid, gid } = fs.statSync(path);
  return viaTemporary(path, bytes, mode, (temporary) => {
    if (!stillDue()) return false;
    // Some mounts refuse both, and give every file the same owner and mode anyway.
    ifAllowed(() => fs.chownSync(temporary, uid, gid));
    ifAllowed(() => fs.chmodSync(temporary, mode));
    fs.renameSync(temporary, path);
    return true;
  });
}

/** Makes a file appear whole. Throws EEXIST if the name is taken. */
export function createAtomically(path: string, bytes: Uint8Array): Promise<void> {
  return viaTemporary(path, bytes, 0o666, (temporary) => {
    // Unlike a rename, a hard link never replaces anything. File systems that have none get an exclusive copy.
    if (!ifAllowed(() => fs.linkSync(temporary, path))) fs.copyFileSync(temporary, path, fs.constants.COPYFILE_EXCL);
  });
}

/** The temporary file is hidden and has no spec's extension, so one that a kill leaves behind does no harm. */
async function viaTemporary<T>(
  path: string,
  bytes: Uint8Array,
  mode: number,
  publish: (temporary: string) => T,
): Promise<T> {
  const temporary = join(dirname(path), `.posthog-${randomBytes(8).toString('hex')}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', mode);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      // The one slow step: tens of milliseconds on some disks, during which other requests must go on.
      await promisify(fs.fsync)(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    return publish(temporary);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function ifAllowed(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (/^E(PERM|ACCES|INVAL|NOSYS|NOTSUP|OPNOTSUPP|ISDIR)$/.test(codeOf(error) ?? '')) return false;
    throw error;
  }
}
