import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf, UserError } from '../support/errors.js';

/** The name, without its extension, of a day's first report or of a later one. */
export function reportName(date: string, copy: number): string {
  return `${date}-weekly${copy > 1 ? `-${copy}` : ''}`;
}

/** Writes `<date>-weekly.md`, or else the first of `-weekly-2.md`, `-weekly-3.md`... that is free. Returns the path. */
export function writeReportFile(folder: string, date: string, text: string, extension: 'md' | 'json' = 'md'): string {
  try {
    mkdirSync(folder, { recursive: true });
    for (let copy = 1; ; copy++) {
      const path = join(folder, `${reportName(date, copy)}.${extension}`);
      if (create(path, text)) return path;
    }
  } catch (error) {
    throw new UserError(
      `Cannot write the report in ${folder}: ${messageOf(error)}. Choose another folder with --out, or use --stdout.`,
    );
  }
}

/** Creating is the check, so that two runs at once cannot take the same name. */
function create(path: string, text: string): boolean {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    // The file is ours, and half a report would pass for a whole one.
    if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') rmSync(path, { force: true });
    throw error;
  }
}
