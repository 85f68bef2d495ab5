import type { Action, Change, Plan } from '../engine/plan-types.js';
import { count } from '../support/words.js';
import { fieldLines } from './field-lines.js';
import { markdownBlock, markdownCode, markdownText } from './markdown.js';
import { adviceOn, remarksOn, summaryLine, tally } from './plan-words.js';

// GitHub takes 65,536 characters in a comment. The rest is left for whoever wraps the plan.
const LIMIT = 58_000;
const MOST_WARNINGS = 10;
const LONGEST_REMARK = 600;
const URGENCY: Action[] = ['drift', 'delete', 'adopt', 'update', 'orphan', 'create'];

const clipped = (text: string): string => (text.length > LONGEST_REMARK ? `${text.slice(0, LONGEST_REMARK)}…` : text);

/** The plan for a pull request. Where it is too long, what matters most is kept and the totals stay true. */
export function planMarkdown(plan: Plan): string {
  const head = [
    `### PostHog plan for ${markdownText(plan.project.description)}`,
    `**${summaryLine(plan)}**`,
    ...plan.warnings.slice(0, MOST_WARNINGS).map((text) => `> ⚠️ ${markdownText(clipped(text))}`),
    ...(plan.warnings.length > MOST_WARNINGS
      ? [`> ${count(plan.warnings.length - MOST_WARNINGS, 'more warning')} left out.`]
      : []),
  ];
  const foot = [
    ...adviceOn(plan),
    ...(plan.changes.length > 0 ? [`To apply exactly this: \`posthog-tools apply --expect ${plan.checksum}\``] : []),
  ];

  let room = LIMIT - [...head, ...foot].join('\n\n').length;
  const fits = (text: string): boolean => text.length + 2 <= room && (room -= text.length + 2) >= 0;
  const rank = (change: Change): number => (change.refused || change.needs_force ? -1 : URGENCY.indexOf(change.action));
  // Every change gets its title before any gets its values.
  const titled = plan.changes.toSorted((a, b) => rank(a) - rank(b)).filter((change) => fits(titleOf(change)));
  const detailed = new Set(titled.filter((change) => change.fields.length === 0 || fits(valuesOf(change))));
  const shown = new Set(titled);

  const body = plan.changes
    .filter((change) => shown.has(change))
    .flatMap((change) => [
      titleOf(change),
      ...(detailed.has(change) && change.fields.length > 0 ? [valuesOf(change)] : []),
    ]);
  const omitted = leftOut(
    plan.changes.filter((change) => !shown.has(change)),
    shown.size - detailed.size,
  );
  return `${[...head, ...body, ...omitted, ...foot].join('\n\n')}\n`;
}

function titleOf(change: Change): string {
  const title = `**\\[${change.action}\\]** ${change.kind} ${markdownCode(change.slug)}`;
  const remarks = remarksOn(change).map(
    ({ tone, text }) => `- ${tone === 'note' ? '' : '⚠️ '}${markdownText(clipped(text))}`,
  );
  return [title, ...remarks].join('\n');
}

function valuesOf({ fields }: Change): string {
  // `!` is what diff highlighting knows for a line that changed.
  const lines = fields.flatMap(fieldLines).map(({ sign, text }) => `${sign === '~' ? '!' : sign} ${text}`);
  return markdownBlock('diff', lines.join('\n'));
}

function leftOut(missing: Change[], bare: number): string[] {
  const parts = [
    ...(missing.length > 0 ? [`${count(missing.length, 'change')} (${tally(missing).join(', ')})`] : []),
    ...(bare > 0 ? [`the values of ${count(bare, 'change')} listed above`] : []),
  ];
  return parts.length > 0
    ? [`**Left out to fit a comment:** ${parts.join(' and ')}. Run \`posthog-tools plan\` to see everything.`]
    : [];
}
