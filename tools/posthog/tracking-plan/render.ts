import { markdownCode, markdownText } from '../render/markdown.js';
import { oneLine, type Paint, type Style } from '../render/terminal.js';
import { isList, objectOf } from '../support/json.js';
import { asSentence, count } from '../support/words.js';
import type { Affected } from './affected.js';
import type { Change, Step } from './changes.js';

export interface PlanDiff {
  format_version: 1;
  ref: string;
  commit: string;
  step: Step | 'none';
  /** Only breaking changes have `affected`. */
  changes: (Change & { affected?: Affected[] })[];
}

/** How a format shows a name or a value, and somebody's prose. */
interface Voice {
  code: (text: string) => string;
  prose: (text: string) => string;
}

const TEXT: Voice = { code: (text) => oneLine(JSON.stringify(text)), prose: oneLine };
const MARKDOWN: Voice = { code: markdownCode, prose: markdownText };
const STYLES: Record<Step, Style> = { major: 'red', minor: 'green', patch: 'dim' };
const HEADINGS: Record<Step, string> = { major: 'Breaking', minor: 'Added and deprecated', patch: 'Wording' };

function sentence({ type, event, property, field, before, after }: Change, { code, prose }: Voice): string {
  const [name, own] = [code(event), `${code(property ?? '')} of ${code(event)}`];
  const beyond = (list: unknown, other: unknown): string =>
    (isList(list) ? list : [])
      .filter((value) => !(isList(other) && other.includes(value)))
      .map((value) => (typeof value === 'string' ? code(value) : String(value)))
      .join(', ');
  const { reason, use, remove_after } = objectOf(after) as Record<string, string | undefined>;
  const sentences: Record<Change['type'], string> = {
    event_removed: `Removed the event ${name}.`,
    event_renamed: `Renamed the event ${code(String(before))} to ${name}.`,
    event_added: `Added the event ${name}.`,
    event_deprecated: [
      `Deprecated the event ${name}: ${prose(asSentence(reason))}`,
      ...(use ? [`Use ${code(use)} instead.`] : []),
      ...(remove_after ? [`It may be removed after ${remove_after}.`] : []),
    ].join(' '),
    deprecation_withdrawn: `The event ${name} is no longer deprecated.`,
    required_property_added: `Added the required property ${code(property ?? '')} to ${name}.`,
    property_added: `Added the optional property ${code(property ?? '')} to ${name}.`,
    property_removed: `Removed the property ${own}.`,
    property_made_required: `The property ${own} is now required.`,
    property_made_optional: `The property ${own} is now optional.`,
    type_changed: `The property ${own} changed its type from ${String(before)} to ${String(after)}.`,
    values_narrowed: `The property ${own} ${before ? `no longer allows ${beyond(before, after)}` : `now allows only ${beyond(after, [])}`}.`,
    values_widened: `The property ${own} now allows ${after ? `${beyond(after, before)} too` : 'any value'}.`,
    reworded: `Changed the ${field} of ${property === undefined ? name : `the property ${own}`}.`,
  };
  return sentences[type];
}

function affectedLine({ file, through, dashboards }: Affected, code: Voice['code']): string {
  const boards = `on the ${dashboards.length === 1 ? 'dashboard' : 'dashboards'} ${dashboards.map(code).join(', ')}`;
  const parts = [code(file), ...(through ? [`through ${code(through)}`] : []), ...(dashboards.length ? [boards] : [])];
  return `Affects ${parts.join(', ')}`;
}

/** A changelog entry. */
export function diffMarkdown({ ref, step, changes }: PlanDiff): string {
  const sections = Object.entries(HEADINGS).flatMap(([level, heading]) => {
    const items = changes
      .filter((change) => change.step === level)
      .flatMap((change) => [
        `- ${sentence(change, MARKDOWN)}`,
        ...(change.affected ?? []).map((spec) => `  - ${affectedLine(spec, markdownCode)}`),
      ]);
    return items.length > 0 ? [`### ${heading}`, items.join('\n')] : [];
  });
  const title = `## Tracking plan: ${step === 'none' ? 'no changes' : `${step} changes`} since ${markdownCode(ref)}`;
  return [title, ...sections].join('\n\n');
}

export function diffText({ ref, step, changes }: PlanDiff, paint: Paint): string {
  if (step === 'none') return `No changes to the tracking plan since ${oneLine(ref)}.`;
  const lines = changes.flatMap((change) => [
    `${paint(STYLES[change.step], `[${change.step}]`)} ${sentence(change, TEXT)}`,
    ...(change.affected ?? []).map((spec) => `  ${affectedLine(spec, oneLine)}`),
  ]);
  const breaking = changes.filter((change) => change.step === 'major').length;
  const total = `${count(changes.length, 'change')} since ${oneLine(ref)}, ${breaking} breaking.`;
  return [...lines, '', `${total} Version step: ${paint('bold', step)}.`].join('\n');
}
