import { basename, dirname } from 'node:path';
import { configPath } from '../../specs/config.js';
import { readInside } from '../../specs/text.js';
import type { Workspace } from '../../specs/workspace-types.js';
import { withLines } from '../files.js';

const HEADING = '## New events, not yet described';
const PLACEHOLDER = '$pageview';

export interface Taxonomy {
  path: string;
  text: string;
}

export function taxonomyOf({ root, config }: Workspace): Taxonomy | undefined {
  if (!config.taxonomy) return undefined;
  const path = configPath(root, config.taxonomy);
  return { path, text: readInside(dirname(path), basename(path)).text };
}

export function allowsEvent(taxonomy: Taxonomy | undefined, event: string): boolean {
  return taxonomy?.text.includes(`\`${event}\``) ?? true;
}

/** An event for a template to start with. One that is in use already spares the taxonomy an entry that nobody wants. */
export function placeholderEvent({ entries }: Workspace, taxonomy: Taxonomy | undefined): string {
  const used = entries.flatMap(({ events }) => events.map(({ event }) => event));
  return [PLACEHOLDER, ...used].find((event) => allowsEvent(taxonomy, event)) ?? PLACEHOLDER;
}

export function withEvents(text: string, events: string[]): string {
  const opened = text.match(/^#+ [^\r\n]*/gm)?.at(-1) === HEADING;
  return withLines(text, [...(opened ? [] : ['', HEADING, '']), ...events.map((event) => `- \`${event}\``)]);
}
