import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { root } from './install.js';

const folder = `${root}tools/posthog/api/openapi/`;

/** The project's OpenAPI description, which is kept as one file per resource, as a single document. */
export function readDescription() {
  const document = { openapi: '3.1.0', info: { title: 'PostHog', version: '1' }, paths: {}, components: {} };
  const files = readdirSync(folder).filter((file) => file.endsWith('.yaml'));
  for (const file of files.sort()) {
    const part = parse(readFileSync(folder + file, 'utf8').replace(/\w+\.yaml#/g, '#'));
    merge(document.paths, part.paths, file);
    for (const [section, entries] of Object.entries(part.components)) {
      merge((document.components[section] ??= {}), entries, file);
    }
  }
  return document;
}

function merge(into, entries, file) {
  for (const [name, value] of Object.entries(entries)) {
    if (name in into) throw new Error(`${file} defines ${name}, which another file already has.`);
    into[name] = value;
  }
}
