import { existsSync, lstatSync, mkdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { createFile, readForEdit } from '../specs/edit.js';
import { causeOf } from '../specs/paths.js';
import { messageOf, UserError } from '../support/errors.js';

/** A file to create, or with `before` one to add to. */
export interface Write {
  /** Relative to the folder that is given with it. */
  file: string;
  text: string;
  before?: string;
}

/** Makes every write, or takes back those it had made. */
export async function writeAll(folder: string, writes: Write[]): Promise<void> {
  const undo: (() => void | Promise<void>)[] = [];
  try {
    for (const { file, text, before } of writes) {
      const path = join(folder, file);
      if (before === undefined) {
        for (const made of missingFolders(dirname(path))) undo.push(() => removeIfEmpty(made));
        await createFile(folder, file, text);
        undo.push(() => rmSync(path));
        continue;
      }
      const editable = readForEdit(folder, file);
      if (editable.text !== before) throw new UserError(`${file} was changed while this command ran.`);
      await editable.save(text);
      undo.push(() => editable.save(before));
    }
  } catch (error) {
    for (const step of undo.reverse()) await step();
    throw new UserError(`${messageOf(error)} Nothing was written.`);
  }
}

/** Runs `work` with `dir` in place. Folders that were made for it go again if they stay empty. */
export async function withFolder(dir: string | undefined, work: () => Promise<void>): Promise<void> {
  const made = dir ? missingFolders(resolve(dir)) : [];
  try {
    try {
      for (const folder of made) mkdirSync(folder);
    } catch (error) {
      throw new UserError(`Cannot create --dir ${dir}: ${causeOf(error)}.`);
    }
    await work();
  } finally {
    made.reverse().forEach(removeIfEmpty);
  }
}

/** Whether the name is in use, be it by a broken link. */
export function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** The way from a folder to a path, with forward slashes. Empty for the folder itself. */
export function wayTo(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, '/');
}

/** `text` with lines added at its end, in its own line ends. */
export function withLines(text: string, lines: string[]): string {
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  return (text === '' || text.endsWith('\n') ? text : text + end) + lines.map((line) => line + end).join('');
}

/** Outermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) ? [] : [...missingFolders(dirname(folder)), folder];
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It was never made, or someone else has put something there.
  }
}
