import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Kind } from '../engine/kind.js';
import { FURTHER_FOLDERS } from '../specs/folders.js';
import { cohort } from './cohort.js';
import { dashboard } from './dashboard.js';
import { insight } from './insight.js';

/** Enough kinds to validate this workspace. Building the schemas of the others would be a good part of the run. */
export async function kindsNeededIn(root: string): Promise<Kind[]> {
  const hasOthers = FURTHER_FOLDERS.some((folder) => lstatSync(join(root, folder), { throwIfNoEntry: false }));
  return hasOthers ? (await import('./index.js')).kinds : [cohort, dashboard, insight];
}
