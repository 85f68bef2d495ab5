// Compares the project's OpenAPI description with PostHog's published one. Exits 1 on a difference that is not explained.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { differences, operationsOf } from './openapi-differences.js';
import { readDescription } from './openapi.js';

const known = parse(readFileSync(new URL('../tools/posthog/api/known-differences.yaml', import.meta.url), 'utf8'));

async function load(source) {
  let text;
  if (/^https?:\/\//.test(source)) {
    const response = await globalThis.fetch(source, { signal: globalThis.AbortSignal.timeout(120_000) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    text = await response.text();
  } else {
    text = readFileSync(source, 'utf8').replace(/^\uFEFF/, '');
  }
  const document = /^\s*\{/.test(text) ? JSON.parse(text) : parse(text, { maxAliasCount: -1 });
  if (!document?.paths && !document?.['x-operations']) throw new Error('it is not an OpenAPI document');
  return document;
}

function compare(published) {
  const ours = readDescription();
  const found = differences(ours, published);
  const unexplained = found.filter((line) => !known.some(({ differences }) => differences.includes(line)));
  for (const { why, differences } of known) {
    const lines = differences.filter((line) => found.includes(line));
    if (lines.length > 0) console.log([`Known: ${why}`, ...lines].join('\n  '));
  }
  if (unexplained.length > 0) console.log(['Not explained:', ...unexplained].join('\n  '));
  const totals = `known: ${found.length - unexplained.length}, not explained: ${unexplained.length}`;
  console.log(`\nCompared ${operationsOf(ours).size} operations. Differences ${totals}`);
  return unexplained.length === 0;
}

const [source, ...rest] = process.argv.slice(2);
if (!source || rest.length > 0 || source.startsWith('-')) {
  console.error('Usage: node scripts/compare-openapi.js <path or URL of an OpenAPI document, JSON or YAML>');
  process.exit(1);
}
const published = await load(source).catch((error) => {
  console.error(`Could not read ${source}: ${(error.cause ?? error).message.split('\n')[0]}`);
  process.exit(1);
});
process.exitCode = compare(published) ? 0 : 1;
