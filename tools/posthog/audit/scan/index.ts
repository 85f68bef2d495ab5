import { join } from 'node:path';
import { compareText } from '../../support/json.js';
import { inventory } from './inventory.js';
import { languageOf } from './languages/index.js';
import { Modules } from './resolve/modules.js';
import { Project } from './resolve/project.js';
import type { SdkTable } from './sdks/shape.js';
import { SDKS, sdkSinks, wrapperPath, wrapperSinks } from './sdks/sinks.js';
import { Areas } from './sources/areas.js';
import { listFiles } from './sources/files.js';
import { findPackages } from './sources/packages.js';
import { Source } from './sources/source.js';
import { append } from './syntax/form.js';
import { parserFor } from './syntax/parser.js';
import type { Family } from './syntax/rules.js';
import { type Finding, trace } from './trace.js';
import type { ScanOptions, ScanResult, ScanWarning } from './types.js';

export type * from './types.js';

const ANY_SDK = new RegExp(SDKS.map(({ mention }) => mention.source).join('|'), 'i');

/** Reads every source file once, without parsing any, and notes which SDKs each one names. */
function survey(root: string, files: string[], warnings: ScanWarning[]) {
  const families = new Map<Family, Source[]>();
  const mentions = new Map<Source, SdkTable[]>();
  for (const file of files) {
    const language = languageOf(file);
    if (!language) continue;
    const source = new Source(file, join(root, file), language);
    const indexed = source.index();
    if ('skipped' in indexed) {
      warnings.push({ file, message: `Skipped, because ${indexed.skipped}. Add it to scan.ignore to silence this.` });
    } else if (indexed.text) {
      append(families, language.family, source);
      if (ANY_SDK.test(indexed.text))
        mentions.set(
          source,
          SDKS.filter(({ mention }) => mention.test(indexed.text)),
        );
    }
  }
  return { families, mentions };
}

/** Lists the events that the code under `path` sends and the flags that it reads. It runs none of that code. */
export async function scan(path: string, options: ScanOptions = {}): Promise<ScanResult> {
  const { wrappers = [], ignore = [] } = options;
  const { root, files } = await listFiles(path, ignore);
  const warnings: ScanWarning[] = [];
  const { families, mentions } = survey(root, files, warnings);
  const packages = findPackages(root, files);
  let findings: Finding[] = [];
  for (const [family, sources] of families) {
    const parsers: ConstructorParameters<typeof Project>[3] = new Map();
    const project = new Project(family, sources, new Modules(root, sources, packages), parsers, warnings);
    const used = SDKS.map((table) => ({
      table,
      by: new Set(sources.filter((source) => mentions.get(source)?.includes(table))),
    }));
    const isWrapped = wrappers.some((wrapper) => project.mentioning(wrapperPath(wrapper).at(-1) ?? '').length > 0);
    if (!isWrapped && used.every(({ by }) => !by.size)) continue;
    for (const grammar of new Set(sources.map(({ language }) => language.grammar)))
      parsers.set(grammar, await parserFor(grammar));
    const sinks = [
      ...used.flatMap(({ table, by }) => (by.size ? sdkSinks(project, table, by) : [])),
      ...wrappers.flatMap((wrapper) => wrapperSinks(project, wrapper)),
    ];
    findings = findings.concat(sinks.flatMap((sink) => trace(project, sink)));
  }
  const areas = new Areas(
    root,
    packages,
    [...families.values()].flat().map(({ file }) => file),
  );
  warnings.sort((a, b) => compareText(a.file, b.file));
  return { format_version: 1, ...inventory(root, areas, findings), areas: areas.list(), warnings };
}
