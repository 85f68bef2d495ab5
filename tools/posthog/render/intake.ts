import type { Draft, FileDraft } from '../intake/draft.js';
import type { Obstacle } from '../intake/gather.js';
import type { Settled } from '../intake/settle.js';
import type { Survey } from '../intake/survey.js';
import { groupBy, keyOf } from '../support/collections.js';
import { count } from '../support/words.js';
import { lineDiff } from './field-lines.js';
import { oneLine, type Paint } from './terminal.js';

export interface Look {
  paint: Paint;
  /** Turns a path in the workspace into one from the user's folder. */
  locate: (file: string) => string;
}

const MOST_NAMES = 5;

/** One line for a spec, its notes, and with `diffs` the lines that change in each of its files. */
export function draftText(verb: string, draft: Draft, diffs: boolean, look: Look): string {
  const { kind, slug, files, notes } = draft;
  const where = diffs
    ? ''
    : `  ${look.paint(
        'dim',
        oneLine(
          files
            .map(({ file }) => look.locate(file))
            .reverse()
            .join(', '),
        ),
      )}`;
  return [
    `${look.paint(verb === 'import' ? 'green' : 'cyan', `[${verb}]`)} ${kind.name} ${slug}${where}`,
    ...notes.map((note) => `  ${oneLine(note)}`),
    ...(diffs ? files.toReversed().flatMap((file) => diffLines(file, look)) : []),
  ].join('\n');
}

function diffLines({ file, before = '', text }: FileDraft, { paint, locate }: Look): string[] {
  const lines = lineDiff(before.replaceAll('\r', ''), text.replaceAll('\r', '')).map(({ sign, text }) => {
    const line = `    ${sign} ${text}`.trimEnd();
    return sign === ' ' ? line : paint(sign === '+' ? 'green' : 'red', line);
  });
  return [`  ${paint('bold', oneLine(locate(file)))}`, ...lines];
}

/** `2 dashboards, 1 insight` */
export function countKinds(items: Pick<Draft, 'kind'>[]): string {
  return [...groupBy(items, ({ kind }) => kind)]
    .map(([kind, list]) => count(list.length, kind.name, kind.folder))
    .join(', ');
}

export function someOf(names: string[]): string {
  const rest = names.length - MOST_NAMES;
  return rest > 1 ? `${names.slice(0, MOST_NAMES).join(', ')} and ${rest} more` : names.join(', ');
}

/** Why an object gets no spec, and what becomes of it. */
export function obstacleText({ key, what, reason }: Obstacle, { after }: Settled, { locate }: Look): string {
  const users = after.entries.filter(({ references }) =>
    references.some(({ kind, target }) => typeof target === 'number' && keyOf(kind, target) === key),
  );
  const files = someOf(users.map(({ file }) => locate(file)));
  const use = files && ` It is named by its id, which holds in this project only, in ${files}.`;
  return `${what} ${reason}. It gets no spec, and PostHog is left as it is.${use}`;
}

/** Many that failed one check for one reason, as a single obstacle. */
export function condensed(obstacles: Obstacle[], { rejected }: Settled): Obstacle[] {
  const groups = groupBy(obstacles, ({ key, reason }) => (rejected.has(key) ? reason : key));
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first || group.length <= MOST_NAMES) return group;
    return { key: '', what: `Each of ${group.map(({ what }) => what).join(', ')}`, reason: first.reason };
  });
}

/** What `--all` left out, but for what came along with something else. */
export function surveyText({ passedOver, managed }: Survey, { added, obstacles }: Settled): string[] {
  const mentioned = new Set([...added, ...obstacles].map(({ key }) => key));
  const left = passedOver.filter(({ kind, object }) => !mentioned.has(keyOf(kind.name, object.id)));
  const reasons = [...groupBy(left, ({ reason }) => reason)].map(
    ([reason, list]) => `  ${list.length} ${reason} (${countKinds(list)})`,
  );
  return [
    ...(managed > 0 ? [`${count(managed, 'object has', 'objects have')} a spec already.`] : []),
    ...(left.length > 0
      ? [
          `Passed over ${count(left.length, 'object')}; \`orphans --unmanaged\` lists those that can be imported by id:`,
          ...reasons,
        ]
      : []),
  ];
}
