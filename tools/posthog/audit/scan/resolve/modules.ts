import { posix } from 'node:path';
import { parse } from 'jsonc-parser';
import { isList, isObject, objectOf, valueAt } from '../../../support/json.js';
import { foldersAbove, type Package, readOrEmpty } from '../sources/packages.js';
import type { Source } from '../sources/source.js';
import { append } from '../syntax/form.js';

const ALIAS = /^(?:[@~#]{1,2}\/|[$#~])/;

function stemOf(file: string): string {
  return file.replace(/\.([cm]?[jt]sx?|vue|svelte|py)$/, '').replace(/(^|\/)(index|__init__)$/, '') || '.';
}

export function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.lastIndexOf('/', length - 1) + 1;
}

export function nearestFirst(sources: Source[], to: string): Source[] {
  return sources.toSorted((a, b) => sharedLength(b.file, to) - sharedLength(a.file, to));
}

function strings(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return isList(value) || isObject(value) ? Object.values(value).flatMap(strings) : [];
}

/** What a table such as `paths` or `exports` maps a specifier to. */
function mapped(table: unknown, specifier: string): string[] {
  return Object.entries(objectOf(table)).flatMap(([pattern, targets]) => {
    const [start = '', end] = pattern.split('*');
    if (end === undefined ? specifier !== start : !specifier.startsWith(start) || !specifier.endsWith(end)) return [];
    const middle = specifier.slice(start.length, specifier.length - (end?.length ?? 0));
    return strings(targets).map((target) => target.replace('*', () => middle));
  });
}

/** Finds the files that an import names, in the languages that import by path: JavaScript, Python and Go. */
export class Modules {
  private readonly byStem = new Map<string, Source[]>();
  private readonly byLastPart = new Map<string, string[]>();
  private readonly json = new Map<string, unknown>();
  private readonly found = new Map<string, Source[]>();

  constructor(
    private readonly root: string,
    sources: Source[],
    private readonly packages: Package[],
  ) {
    for (const source of sources) {
      const stem = source.language.family === 'go' ? posix.dirname(source.file) : stemOf(source.file);
      if (!this.byStem.has(stem)) append(this.byLastPart, posix.basename(stem), stem);
      append(this.byStem, stem, source);
    }
  }

  /** Empty for a third-party package. */
  resolve(specifier: string, from: Source): Source[] {
    const key = `${posix.dirname(from.file)}\n${specifier}`;
    const { family } = from.language;
    const find = family === 'go' ? this.go : family === 'python' ? this.python : this.javascript;
    const sources = this.found.get(key) ?? find(specifier, from.file);
    this.found.set(key, sources);
    return sources;
  }

  /** The files of a Go package. */
  folder(folder: string): Source[] {
    return this.byStem.get(folder) ?? [];
  }

  private readonly go = (specifier: string, file: string): Source[] => {
    const modules = this.packages.filter(
      ({ manifest, name }) => manifest.endsWith('go.mod') && `${specifier}/`.startsWith(`${name}/`),
    );
    const folders = modules.map(({ folder, name }) => posix.join(folder, specifier.slice(name.length)));
    if (this.packages.some(({ manifest }) => manifest.endsWith('go.mod'))) return this.first(folders) ?? [];
    return this.endingWith(specifier.split('/').slice(3).join('/') || specifier, file) ?? [];
  };

  private readonly python = (specifier: string, file: string): Source[] => {
    const dots = /^\.*/.exec(specifier)?.[0].length ?? 0;
    const path = specifier.slice(dots).replaceAll('.', '/');
    if (dots) return this.first([posix.join(file, '../'.repeat(dots), path)]) ?? [];
    const isPackage = (folder: string): boolean => this.folder(folder).some((one) => one.file.endsWith('__init__.py'));
    // A module is never found beside the importer inside a package: `import posthog` in app/posthog.py is the SDK.
    const stems = (this.byLastPart.get(posix.basename(path)) ?? []).filter((stem) => {
      if (stem === path) return true;
      return stem.endsWith(`/${path}`) && (path.includes('/') || !isPackage(posix.dirname(stem)));
    });
    const sources = nearestFirst(
      stems.flatMap((stem) => this.folder(stem)),
      file,
    );
    if (sources.length || !specifier.includes('.')) return sources.filter((source) => source.file !== file).slice(0, 1);
    // The scanned folder may itself be the top package.
    return path.startsWith(`${posix.basename(this.root)}/`) ? (this.first([path.replace(/^.*?\//, '')]) ?? []) : [];
  };

  private readonly javascript = (specifier: string, file: string): Source[] => {
    if (specifier.startsWith('.')) return this.first([posix.join(file, '..', specifier)]) ?? [];
    const configured = foldersAbove(file).flatMap((folder) => [
      ...['tsconfig.json', 'jsconfig.json', 'tsconfig.app.json', 'tsconfig.base.json'].flatMap((name) =>
        this.aliased(posix.join(folder, name), specifier),
      ),
      ...mapped(valueAt(this.read(`${folder}/package.json`), ['imports']), specifier).map((to) =>
        posix.join(folder, to),
      ),
    ]);
    // A bundler's aliases are set in code, which is not run. They nearly always stand for a folder.
    const bare = specifier.replace(ALIAS, '').replace(/^@/, '');
    const guess = ALIAS.test(specifier) || (bare.includes('/') && !this.isInstalled(specifier, file));
    return (
      this.first([...configured, ...this.workspace(specifier)]) ??
      (guess ? this.endingWith(stemOf(bare), file) : []) ??
      []
    );
  };

  private isInstalled(specifier: string, file: string): boolean {
    const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? '';
    const listed = (folder: string, key: string): unknown => valueAt(this.read(`${folder}/package.json`), [key, name]);
    return foldersAbove(file).some((folder) => listed(folder, 'dependencies') ?? listed(folder, 'devDependencies'));
  }

  private aliased(config: string, specifier: string, depth = 0): string[] {
    const json = this.read(config);
    const baseUrl = strings(valueAt(json, ['compilerOptions', 'baseUrl']));
    const base = posix.join(config, '..', baseUrl[0] ?? '.');
    const own = [...mapped(valueAt(json, ['compilerOptions', 'paths']), specifier), ...baseUrl.map(() => specifier)];
    const parents = strings(valueAt(json, ['extends'])).filter((path) => path.startsWith('.') && depth < 5);
    return [
      ...own.map((path) => posix.join(base, path)),
      ...parents.flatMap((path) =>
        this.aliased(posix.join(config, '..', path.replace(/(\.json)?$/, '.json')), specifier, depth + 1),
      ),
    ];
  }

  private workspace(specifier: string): string[] {
    const owners = this.packages.filter(({ name }) => `${specifier}/`.startsWith(`${name}/`));
    return owners.flatMap(({ name, folder }) => {
      const json = this.read(`${folder}/package.json`);
      const subpath = `.${specifier.slice(name.length)}`;
      const entries =
        subpath === '.' ? ['source', 'module', 'main', 'exports'].flatMap((key) => strings(valueAt(json, [key]))) : [];
      const declared = [...mapped(valueAt(json, ['exports']), subpath), ...entries, subpath];
      // A manifest points at build output, whose source usually has the same path under src.
      const built = /^(\.\/)?((dist|build|lib|out)\/)?((esm|cjs|es|types|src)\/)?/;
      return declared.flatMap((path) =>
        [path, path.replace(built, 'src/'), path.replace(built, '')].map((one) => posix.join(folder, one)),
      );
    });
  }

  private first(paths: string[]): Source[] | undefined {
    const stems = paths.map((path) => path.replace(/\/$/, '')).flatMap((path) => [path, stemOf(path)]);
    return stems.map((stem) => this.byStem.get(stem)).find(Boolean);
  }

  private endingWith(path: string, file: string): Source[] | undefined {
    const stems = (this.byLastPart.get(posix.basename(path)) ?? []).filter((stem) => `/${stem}`.endsWith(`/${path}`));
    return this.first(stems.sort((a, b) => sharedLength(b, file) - sharedLength(a, file) || a.length - b.length));
  }

  private read(file: string): unknown {
    if (!this.json.has(file)) this.json.set(file, parse(readOrEmpty(this.root, file)));
    return this.json.get(file);
  }
}
