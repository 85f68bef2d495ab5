// Generates the client's types from the project's OpenAPI description. With --check, only says whether they are current.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';
import { root } from './install.js';
import { readDescription } from './openapi.js';

const file = 'tools/posthog/api/schema.gen.ts';
const path = root + file;
const header = '// Generated from openapi/*.yaml by `npm run posthog:generate-types`. Do not edit.\n\n';
const types = astToString(await openapiTS(readDescription(), { silent: true }));
const text = await format(header + types, { ...(await resolveConfig(path)), filepath: path });

if (!process.argv.includes('--check')) {
  writeFileSync(path, text);
} else if (!existsSync(path) || readFileSync(path, 'utf8').replaceAll('\r\n', '\n') !== text) {
  console.error(`${file} is out of date. Run: npm run posthog:generate-types`);
  process.exitCode = 1;
}
