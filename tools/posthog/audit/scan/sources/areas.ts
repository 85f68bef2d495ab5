import { basename, posix } from 'node:path';
import { compareText } from '../../../support/json.js';
import type { Area } from '../types.js';
import { foldersAbove, type Package } from './packages.js';

/** Folders that say how code is laid out, not what it is for. */
const LAYOUT =
  /^(src|source|sources|lib|libs|app|apps|packages|main|java|kotlin|\w+Main|features?|modules|domains|pages|routes|screens|scenes|internal|pkg|cmd|\(.*\)|\[(locale|lang)\])$/i;

/** A folder with more files than this and most of its package's is the product itself, not a part of it. */
const SMALLEST_BULK = 40;

/** Says which package and which area each file belongs to. */
export class Areas {
  private readonly packages = new Map<string, string>();
  private readonly entries = new Map<string, Set<string>>();
  private readonly sizes = new Map<string, number>();
  private readonly byFolder = new Map<string, Area>();
  private readonly byName = new Map<string, Area>();

  constructor(root: string, packages: Package[], files: string[]) {
    for (const { folder, name } of packages) if (!this.packages.has(folder)) this.packages.set(folder, name);
    if (!this.packages.has('.')) this.packages.set('.', basename(root));
    for (const file of files) {
      let child = file;
      for (const folder of foldersAbove(file)) {
        this.entries.set(folder, (this.entries.get(folder) ?? new Set<string>()).add(child));
        this.sizes.set(folder, (this.sizes.get(folder) ?? 0) + 1);
        child = folder;
      }
    }
    for (const file of files) this.of(file).files++;
  }

  of(file: string): Area {
    const folder = posix.dirname(file);
    const area = this.byFolder.get(folder) ?? this.find(file);
    this.byFolder.set(folder, area);
    return area;
  }

  list(): Area[] {
    return [...this.byName.values()].sort((a, b) => compareText(a.name, b.name));
  }

  /** The first folder inside the package that is not layout, the bulk, or a link in a chain such as `com/acme/shop`. */
  private find(file: string): Area {
    const above = foldersAbove(file);
    const top = above.findIndex((folder) => this.packages.has(folder));
    const inside = above.slice(0, top).reverse();
    const packageSize = this.sizes.get(above[top] ?? '.') ?? 0;
    const isBulk = (folder: string): boolean =>
      (this.sizes.get(folder) ?? 0) > Math.max(SMALLEST_BULK, packageSize / 2);
    const isNamespace = (folder: string): boolean => {
      const parent = posix.dirname(folder);
      return /(^|\/)(java|kotlin)\//.test(folder) && this.entries.get(parent)?.size === 1;
    };
    const name =
      inside.find((folder) => !LAYOUT.test(posix.basename(folder)) && !isNamespace(folder) && !isBulk(folder)) ??
      above[0] ??
      '.';
    const area = this.byName.get(name) ?? { name, package: this.packages.get(above[top] ?? '.') ?? '', files: 0 };
    this.byName.set(name, area);
    return area;
  }
}
