// Writes the JSON Schemas that editors use, from the zod schemas. With --check, fails if they are out of date.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { kinds } from '../tools/posthog/kinds/index.js';
import { configSchema } from '../tools/posthog/specs/config.js';

const folder = new URL('../schemas/', import.meta.url);
const TOMBSTONE = { type: 'object', properties: { deleted: { const: true } }, required: ['deleted'] };

function toJson(schema: z.ZodType, title: string): z.core.JSONSchema.BaseSchema {
  return { title, ...z.toJSONSchema(schema, { target: 'draft-7', io: 'input', reused: 'ref' }) };
}

/** A tombstone needs none of the fields that are otherwise required. */
function allowingTombstones({ required, oneOf, ...schema }: z.core.JSONSchema.BaseSchema): object {
  if (oneOf) return { ...schema, anyOf: [...oneOf, TOMBSTONE] };
  return required ? { ...schema, if: TOMBSTONE, else: { required } } : schema;
}

const wanted = new Map<string, object>([
  ['config.json', toJson(configSchema, 'posthog-tools config')],
  ...kinds.map(
    ({ name, schema }) => [`${name}.json`, allowingTombstones(toJson(schema, `posthog-tools ${name}`))] as const,
  ),
]);
const textOf = (name: string): string | undefined =>
  wanted.get(name) && `${JSON.stringify(wanted.get(name), null, 2)}\n`;

mkdirSync(folder, { recursive: true });
const existing = new Map(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]));
const stale = [...new Set([...wanted.keys(), ...existing.keys()])].filter(
  (name) => existing.get(name) !== textOf(name),
);

if (process.argv.includes('--check')) {
  if (stale.length > 0) console.error(`Out of date in schemas/: ${stale.join(', ')}. Run npm run generate.`);
  process.exit(stale.length > 0 ? 1 : 0);
}
for (const name of stale) {
  const text = textOf(name);
  if (text) writeFileSync(new URL(name, folder), text);
  else rmSync(new URL(name, folder));
}
