import { normalTags } from '../kinds/common.js';
import { propertiesOf, type EventProperty } from '../kinds/events/schema.js';
import { unique } from '../support/collections.js';
import { compareText, equal } from '../support/json.js';
import { trimmed } from '../support/words.js';
import type { PlannedEvent } from './read.js';

/** What each kind of change does to the version. */
export const STEPS = {
  event_removed: 'major',
  event_renamed: 'major',
  required_property_added: 'major',
  property_made_required: 'major',
  property_removed: 'major',
  type_changed: 'major',
  values_narrowed: 'major',
  event_added: 'minor',
  property_added: 'minor',
  property_made_optional: 'minor',
  values_widened: 'minor',
  event_deprecated: 'minor',
  deprecation_withdrawn: 'minor',
  reworded: 'patch',
} as const;

export type Step = (typeof STEPS)[keyof typeof STEPS];

export interface Change {
  type: keyof typeof STEPS;
  step: Step;
  /** Its name now, or the last that it had. */
  event: string;
  property?: string;
  /** For `reworded`: which text changed. */
  field?: string;
  before?: unknown;
  after?: unknown;
}

type Finding = Omit<Change, 'step' | 'event'>;

const ORDER: Step[] = ['major', 'minor', 'patch'];

export function stepOf(changes: Change[]): Step | 'none' {
  return ORDER.find((step) => changes.some((change) => change.step === step)) ?? 'none';
}

/** Breaking changes first, then by event. */
export function changesBetween(before: PlannedEvent[], after: PlannedEvent[]): Change[] {
  const formers = pair(before, after);
  const kept = new Set(formers.values());
  const of = ({ name }: PlannedEvent, findings: Finding[]): Change[] =>
    findings.map(({ type, ...rest }) => ({ type, step: STEPS[type], event: name, ...rest }));
  return [
    ...before.flatMap((old) => (kept.has(old) ? [] : of(old, [{ type: 'event_removed' }]))),
    ...after.flatMap((now) => {
      const old = formers.get(now);
      return of(now, old ? eventChanges(old, now) : [{ type: 'event_added' }]);
    }),
  ].sort((a, b) => ORDER.indexOf(a.step) - ORDER.indexOf(b.step) || compareText(a.event, b.event));
}

/** Each event's former self: the one of its name, else a renamed one, known by its id or its slug. */
function pair(before: PlannedEvent[], after: PlannedEvent[]): Map<PlannedEvent, PlannedEvent> {
  const formers = new Map<PlannedEvent, PlannedEvent>();
  for (const key of ['name', 'posthog_id', 'slug'] as const) {
    const taken = new Set(formers.values());
    const free = new Map(before.filter((old) => old[key] && !taken.has(old)).map((old) => [old[key], old]));
    for (const now of after) {
      const old = formers.has(now) ? undefined : free.get(now[key]);
      if (old && free.delete(now[key])) formers.set(now, old);
    }
  }
  return formers;
}

const when = (condition: unknown, finding: Finding): Finding[] => (condition ? [finding] : []);

function reworded(field: string, before: unknown, after: unknown): Finding[] {
  return when(!equal(before, after), { type: 'reworded', field, before: before ?? null, after: after ?? null });
}

function eventChanges(old: PlannedEvent, now: PlannedEvent): Finding[] {
  const [had, has] = [propertiesOf(old), propertiesOf(now)];
  return [
    ...when(old.name !== now.name, { type: 'event_renamed', before: old.name, after: now.name }),
    ...when(!old.deprecated && now.deprecated, { type: 'event_deprecated', after: now.deprecated }),
    ...when(old.deprecated && !now.deprecated, { type: 'deprecation_withdrawn' }),
    ...(old.deprecated && now.deprecated ? reworded('deprecation', old.deprecated, now.deprecated) : []),
    ...reworded('description', trimmed(old.description), trimmed(now.description)),
    ...reworded('owner', old.owner, now.owner),
    ...reworded('tags', normalTags(old.tags), normalTags(now.tags)),
    ...unique([...has.keys(), ...had.keys()])
      .sort(compareText)
      .flatMap((property) =>
        propertyChanges(had.get(property), has.get(property)).map((one) => ({ ...one, property })),
      ),
  ];
}

function propertyChanges(old: EventProperty | undefined, now: EventProperty | undefined): Finding[] {
  if (!now) return [{ type: 'property_removed' }];
  if (!old) return [{ type: now.required ? 'required_property_added' : 'property_added' }];
  const values = { before: old.values ?? null, after: now.values ?? null };
  return [
    ...when(!old.required && now.required, { type: 'property_made_required' }),
    ...when(old.required && !now.required, { type: 'property_made_optional' }),
    ...(old.type === now.type
      ? [
          ...when(forbidsSome(now, old), { type: 'values_narrowed', ...values }),
          ...when(forbidsSome(old, now), { type: 'values_widened', ...values }),
        ]
      : [{ type: 'type_changed', before: old.type, after: now.type } as const]),
    ...reworded('description', trimmed(old.description), trimmed(now.description)),
  ];
}

/** Whether one forbids a value that the other allows. No list allows everything. */
function forbidsSome({ values }: EventProperty, other: EventProperty): boolean {
  return values !== undefined && (other.values?.some((value) => !values.includes(value)) ?? true);
}
