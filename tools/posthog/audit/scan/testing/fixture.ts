import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { scan, type ScanOptions, type ScanResult } from '../index.js';

const parent = mkdtempSync(join(tmpdir(), 'scan-'));
after(() => rmSync(parent, { recursive: true, force: true }));

/** Writes the files to a new folder, without the indentation that they have in the test. */
export function folderWith(files: Record<string, string | Buffer>): string {
  const root = join(mkdtempSync(join(parent, 'case-')), 'shop');
  mkdirSync(root);
  for (const [file, content] of Object.entries(files)) {
    const indent = typeof content === 'string' ? /^\n( *)/.exec(content)?.[1] : undefined;
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), indent ? String(content).replaceAll(`\n${indent}`, '\n').slice(1) : content);
  }
  return root;
}

export function scanned(files: Record<string, string | Buffer>, options?: ScanOptions): Promise<ScanResult> {
  return scan(folderWith(files), options);
}

/** One line for all that was found: `paid{plan,…} flag:beta ?event:step_* !reset`. */
export async function found(files: Record<string, string>, options?: ScanOptions): Promise<string> {
  const { events, flags, dynamic, identity, warnings } = await scanned(files, options);
  const sent = events.flatMap(({ name, sites }) =>
    sites.map(({ sdk, properties, properties_complete }) => {
      const list = [...properties, ...(properties_complete ? [] : ['…'])].join(',');
      return `${sdk === 'posthog' ? '' : `${sdk}:`}${name}${list && `{${list}}`}`;
    }),
  );
  return [
    ...new Set(sent),
    ...flags.map(({ key }) => `flag:${key}`),
    ...dynamic.map(({ kind, prefix = '', suffix = '' }) => `?${kind}:${prefix}*${suffix}`),
    ...identity.map(({ call }) => `!${call}`),
    ...warnings.map(({ file }) => `warning:${file}`),
  ].join(' ');
}
