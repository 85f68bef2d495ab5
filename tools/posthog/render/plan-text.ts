import type { Action, Change, Plan } from '../engine/plan-types.js';
import { fieldLines, type DiffLine } from './field-lines.js';
import { adviceOn, remarksOn, summaryLine } from './plan-words.js';
import { oneLine, type Paint, type Style } from './terminal.js';

const ACTION_STYLES: Record<Action, Style> = {
  create: 'green',
  adopt: 'cyan',
  update: 'yellow',
  drift: 'magenta',
  delete: 'red',
  orphan: 'blue',
};
const SIGN_STYLES = { '+': 'green', '-': 'red', '~': 'yellow', ' ': 'dim' } as const;
const TONE_STYLES = { note: 'dim', warning: 'yellow', error: 'red' } as const;

export function paintDiff({ sign, text }: DiffLine, paint: Paint): string {
  return sign === '~' ? `${paint('yellow', sign)} ${text}` : paint(SIGN_STYLES[sign], `${sign} ${text}`.trimEnd());
}

export function changeText(change: Change, paint: Paint): string {
  const { action, kind, slug, file, fields } = change;
  const title = `${paint(ACTION_STYLES[action], `[${action}]`)} ${paint('bold', `${kind} ${slug}`)}`;
  return [
    file ? `${title}  ${paint('dim', oneLine(file))}` : title,
    ...remarksOn(change).map(
      ({ tone, text }) => `  ${paint(TONE_STYLES[tone], `${tone === 'note' ? '#' : '!'} ${oneLine(text)}`)}`,
    ),
    ...fields.flatMap(fieldLines).map((line) => `  ${paintDiff(line, paint)}`),
  ].join('\n');
}

/** `advice` is for a plan that stands alone, and is left out where the flags have settled the matter. */
export function planText(plan: Plan, paint: Paint, { advice = true } = {}): string {
  const ending = [
    paint('bold', summaryLine(plan)),
    ...(advice ? adviceOn(plan) : []),
    ...(advice && plan.changes.length > 0 ? [paint('dim', `Checksum: ${plan.checksum}`)] : []),
  ];
  const heading = paint('dim', `Comparing the specs with ${oneLine(plan.project.description)}.`);
  return [heading, ...plan.changes.map((change) => changeText(change, paint)), ending.join('\n')].join('\n\n');
}
