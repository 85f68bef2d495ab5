import { basename, dirname } from 'node:path';
import { unique } from '../support/collections.js';
import { messageOf } from '../support/errors.js';
import { didYouMean } from '../support/words.js';
import { configPath } from './config.js';
import type { Diagnostic, Remark } from './diagnostic.js';
import { readText } from './text.js';
import { diagnoseValue } from './workspace-links.js';
import type { Entry } from './workspace-types.js';

/** Every event that a spec uses must stand in backticks in the taxonomy. */
export function checkTaxonomy(
  root: string,
  taxonomy: string,
  entries: Entry[],
  atSetting: (remark: Remark) => Diagnostic,
): Diagnostic[] {
  const { text, cause } = readTaxonomy(root, taxonomy);
  if (text === undefined) {
    const hint = 'The path is relative to the workspace. Mend it, or remove the setting.';
    return [atSetting({ severity: 'error', message: `The taxonomy ${taxonomy} cannot be read. ${cause}`, hint })];
  }
  const listed = [...text.matchAll(/`([^`\n]+)`/g)].map(([, name = '']) => name);
  const known = new Set(listed);
  return entries.flatMap((entry) =>
    unique(entry.events.map(({ event }) => event))
      .filter((event) => !known.has(event) && !text.includes(`\`${event}\``))
      .map((event) =>
        diagnoseValue(entry, event, {
          severity: 'error',
          message: notInTaxonomy(event, taxonomy),
          hint: [didYouMean(event, listed), 'If it is new, add it there in backticks.'].filter(Boolean).join(' '),
        }),
      ),
  );
}

export function notInTaxonomy(event: string, taxonomy: string): string {
  return `The event ${JSON.stringify(event)} is not in the taxonomy, ${taxonomy}.`;
}

function readTaxonomy(root: string, taxonomy: string): { text?: string; cause?: string } {
  try {
    const path = configPath(root, taxonomy);
    const { text, diagnostics } = readText(dirname(path), basename(path));
    return { text, cause: diagnostics[0]?.message };
  } catch (error) {
    return { cause: messageOf(error) };
  }
}
