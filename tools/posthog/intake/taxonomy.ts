import { basename, dirname } from 'node:path';
import { configPath } from '../specs/config.js';
import type { Diagnostic } from '../specs/diagnostic.js';
import { readForEdit } from '../specs/edit.js';
import { withLineEndsOf, withLineFeeds } from '../specs/line-ends.js';
import { notInTaxonomy } from '../specs/workspace-taxonomy.js';
import type { Workspace } from '../specs/workspace-types.js';
import { unique } from '../support/collections.js';
import type { Draft } from './draft.js';

const HEADING = '## Found in PostHog, not yet described';

/** The events that the drafts use and the taxonomy lacks. They go at its end, under a heading that asks for a review. */
export interface TaxonomyAddition {
  file: string;
  events: string[];
  mends(problem: Diagnostic): boolean;
  save(): Promise<void>;
}

export function taxonomyAddition({ root, config, entries }: Workspace, drafts: Draft[]): TaxonomyAddition | undefined {
  if (!config.taxonomy) return undefined;
  const path = configPath(root, config.taxonomy);
  const taxonomy = readForEdit(dirname(path), basename(path));
  const files = new Set(drafts.map(({ file }) => file));
  const used = entries.flatMap(({ file, events }) => (files.has(file) ? events.map(({ event }) => event) : []));
  const events = unique(used.filter((event) => !taxonomy.text.includes(`\`${event}\``))).sort();
  if (events.length === 0) return undefined;

  const text = withLineFeeds(taxonomy.text).replace(/(?<=[^\n])$/, '\n');
  const lastHeading = text.match(/^#+ .*$/gm)?.at(-1);
  const opening = lastHeading === HEADING ? '' : `\n${HEADING}\n\n`;
  const added = text + opening + events.map((event) => `- \`${event}\`\n`).join('');
  const file = config.taxonomy;
  const messages = new Set(events.map((event) => notInTaxonomy(event, file)));
  return {
    file,
    events,
    mends: ({ message }) => messages.has(message),
    save: () => taxonomy.save(withLineEndsOf(taxonomy.text, added)),
  };
}
