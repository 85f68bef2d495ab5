import type { Target } from '../api/target.js';
import type { Obstacle } from '../intake/gather.js';
import type { Settled } from '../intake/settle.js';
import { condensed, obstacleText, someOf, type Look } from '../render/intake.js';
import { commitCommand, shellWord } from '../render/result.js';
import { oneLine, paintFor } from '../render/terminal.js';
import { count } from '../support/words.js';
import type { ConnectionOptions } from './connection.js';
import { fail, warn } from './output.js';
import { locator, type DirOption } from './workspace.js';

/** What import and pull share. */
export interface IntakeOptions extends DirOption, ConnectionOptions {
  dryRun?: boolean;
}

export const DRY_RUN = ['--dry-run', 'show what would be written, and write nothing (as with --sandbox)'] as const;

export function lookFor(root: string): Look {
  return { paint: paintFor(process.stdout), locate: locator(root) };
}

/** Why nothing is written, if that is so. */
export function dryReason({ dryRun }: IntakeOptions, { sandbox }: Target): string | undefined {
  if (sandbox) return 'Nothing was written: --sandbox never touches the specs.';
  return dryRun ? 'Nothing was written, because of --dry-run.' : undefined;
}

/** Names what got no spec: as an error where it was asked for by its key, else as a warning. */
export function showObstacles(settled: Settled, asked = new Set<string>()): void {
  const look = lookFor(settled.after.root);
  const text = (obstacle: Obstacle): string => oneLine(obstacleText(obstacle, settled, look));
  const [errors, others] = [true, false].map((wanted) =>
    settled.obstacles.filter(({ key }) => asked.has(key) === wanted),
  );
  condensed(others ?? [], settled)
    .map(text)
    .forEach(warn);
  errors?.map(text).forEach(fail);
  if (!settled.taxonomy) return;
  const { file, events } = settled.taxonomy;
  const names = someOf(events.map((event) => JSON.stringify(event)));
  warn(
    oneLine(
      `The taxonomy lacked ${count(events.length, 'event')}: ${names}. Review the list at the end of ${look.locate(file)}.`,
    ),
  );
}

/** The commands that come next. */
export function nextSteps(root: string, written: string[], message: string, options: IntakeOptions): string[] {
  const flags = [
    ...(options.dir === undefined ? [] : ['--dir', shellWord(options.dir)]),
    ...(options.environment === undefined ? [] : ['--environment', shellWord(options.environment)]),
  ];
  return [
    `  ${commitCommand(written, locator(root), message)}`,
    oneLine(`  ${['posthog-tools apply', ...flags].join(' ')}`),
  ];
}
