import { type Dirent, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { codeOf } from '../support/errors.js';
import { compareText } from '../support/json.js';
import { type Diagnostic, diagnoseFile } from './diagnostic.js';
import { isAlmostSpecName, isPassedOver, isSpecName } from './file-names.js';
import { causeOf, isInside } from './paths.js';

export interface SpecFiles {
  exists: boolean;
  /** Relative to the workspace, with forward slashes, sorted. */
  files: string[];
  diagnostics: Diagnostic[];
}

/** The spec files in `folder` and its subfolders. What might hide one is an error: a missed spec would be an orphan. */
export function specFiles(root: string, folder: string): SpecFiles {
  const search = new Search(realpathSync.native(root));
  const exists = search.start(folder);
  return { exists, files: search.files.sort(compareText), diagnostics: search.diagnostics };
}

class Search {
  readonly files: string[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** The name under which each real path was first met. */
  private readonly seen = new Map<string, string>();
  private readonly links: { name: string; path: string }[] = [];

  constructor(private readonly root: string) {}

  start(folder: string): boolean {
    const path = join(this.root, folder);
    let stats;
    try {
      stats = lstatSync(path, { throwIfNoEntry: false });
    } catch (error) {
      this.unreadable(folder, error);
      return true;
    }
    if (!stats) this.checkSpelling(folder);
    if (!stats || stats.isFile()) return false;
    if (stats.isSymbolicLink()) this.links.push({ name: folder, path });
    else this.addFolder(folder, path);
    // Links come last, so that a file is known by its own name. Following one may add more.
    for (const link of this.links) this.follow(link.name, link.path);
    return true;
  }

  /** `Insights/` works on macOS and Windows, and would then be passed over in CI. */
  private checkSpelling(folder: string): void {
    const other = this.entries('.', this.root).find(({ name }) => name.toLowerCase() === folder)?.name;
    if (other) this.report('warning', other, 'This folder is not read.', `If it holds specs, rename it to ${folder}.`);
  }

  private addFolder(folder: string, path: string): void {
    if (this.seen.has(path)) return;
    this.seen.set(path, folder);
    for (const entry of this.entries(folder, path)) {
      if (isPassedOver(entry.name)) continue;
      const [name, child] = [`${folder}/${entry.name}`, join(path, entry.name)];
      if (entry.isSymbolicLink()) this.links.push({ name, path: child });
      else if (entry.isDirectory()) this.addFolder(name, child);
      else this.addFile(name, child);
    }
  }

  private addFile(name: string, path: string): void {
    if (isAlmostSpecName(name)) {
      this.report('warning', name, 'This file is not read.', 'If it is a spec, end its name in .yaml, .yml or .json.');
    }
    if (!isSpecName(name)) return;
    const first = this.seen.get(path);
    if (first) return this.report('error', name, `This is the same file as ${first}.`, 'Remove the link.');
    this.seen.set(path, name);
    this.files.push(name);
  }

  private follow(name: string, link: string): void {
    let path, isFolder;
    try {
      path = realpathSync.native(link);
      isFolder = statSync(path).isDirectory();
    } catch (error) {
      if (extname(name) && !isSpecName(name)) return;
      const cause = codeOf(error) === 'ENOENT' ? 'its target does not exist' : causeOf(error);
      return this.report('error', name, `This link is broken: ${cause}.`, 'Mend it or remove it.');
    }
    if (!isFolder && !isSpecName(name)) return;
    if (!isInside(this.root, path)) {
      this.report('error', name, 'This link leads outside the workspace.', 'Move its target here, or remove it.');
    } else if (!isFolder) {
      this.addFile(name, path);
    } else if (isInside(path, link)) {
      this.report('warning', name, 'This link leads back to a folder above it and is not followed.', 'Remove it.');
    } else {
      this.addFolder(name, path);
    }
  }

  private entries(folder: string, path: string): Dirent[] {
    try {
      return readdirSync(path, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
    } catch (error) {
      this.unreadable(folder, error);
      return [];
    }
  }

  private unreadable(folder: string, error: unknown): void {
    this.report('error', folder, `Cannot read the folder: ${causeOf(error)}.`, 'Make it readable, or move it away.');
  }

  private report(severity: Diagnostic['severity'], name: string, message: string, hint: string): void {
    this.diagnostics.push(diagnoseFile(name, { severity, message, hint }));
  }
}
