import type { EventUse } from '../support/events.js';
import { compareText, objectOf, type JsonObject } from '../support/json.js';
import { hogqlKeys, isWord, tokensOf, type Token } from './hogql.js';
import { savable } from './normal/migrations.js';
import { boxed, get, isOneOf, listOf, objectsIn } from './tree.js';

const EVENT_KINDS = ['EventsNode', 'EventsQuery', 'SessionsQuery', 'ExperimentEventExposureConfig'];

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

function eventsNamedBy(object: JsonObject): unknown[] {
  if (object.type === 'behavioral') {
    return [object.event_type === 'events' && object.key, object.seq_event_type === 'events' && object.seq_event];
  }
  if (object.type === 'events') return [object.id];
  return isOneOf(object.kind, EVENT_KINDS) ? [object.event, ...listOf(object.events)] : [object.customEventName];
}

/** The event properties that an object's own filters, breakdown and math read. */
function propertiesReadBy(object: JsonObject): unknown[] {
  const filters = objectsIn([object.properties, object.fixedProperties, object.event_filters, object.eventProperties]);
  const { breakdown, breakdown_type, breakdowns } = objectOf(object.breakdownFilter);
  const ofEvent = (type: unknown): boolean => (type ?? 'event') === 'event';
  const { math_property_type: mathType } = object;
  const mathReadsEvent = !isText(mathType) || mathType.includes('event_properties');
  return [
    ...filters.map(([filter]) => ofEvent(filter.type) && filter.key),
    ...(ofEvent(breakdown_type) ? boxed(breakdown) : []),
    ...listOf(breakdowns).map((item) => ofEvent(get(item, 'type')) && get(item, 'property')),
    mathReadsEvent && object.math_property !== '$session_duration' && object.math_property,
  ];
}

/** The literals that follow the `event` at `index` as `= 'a'` or `IN ('a', 'b')`, and the token after them. */
function comparedWith(tokens: Token[], index: number): [Token[], number] {
  let at = index + 1;
  if (isWord(tokens[at], '=')) {
    at += isWord(tokens[at + 1], '=') ? 2 : 1;
    return [tokens.slice(at, at + 1), at + 1];
  }
  if (!isWord(tokens[at], 'in') || !isWord(tokens[at + 1], '(', '[')) return [[], at];
  const items: Token[] = [];
  for (at += 2; tokens[at]?.string !== undefined; at += 2) {
    items.push(...tokens.slice(at, at + 1));
    if (isWord(tokens[at + 1], ')', ']')) return [items, at + 2];
    if (!isWord(tokens[at + 1], ',')) break;
  }
  return [[], at];
}

/** The events that HogQL certainly selects: the `event` column of `events`, compared with plain literals. */
function eventsInSql(sql: string, isStatement: boolean): string[] {
  const tokens = tokensOf(sql);
  const tables = new Set<string>();
  tokens.forEach((token, index) => {
    if (!isWord(token, 'events') || !isWord(tokens[index - 1], 'from', 'join')) return;
    tables.add(token.text).add(tokens[index + (isWord(tokens[index + 1], 'as') ? 2 : 1)]?.text ?? '');
  });
  const isRedefined = tokens.some((token, index) => isWord(token, 'event') && isWord(tokens[index - 1], 'as'));
  if (isRedefined || (isStatement && tables.size === 0)) return [];
  return tokens.flatMap((token, index) => {
    if (token.text !== 'event') return [];
    const isQualified = isWord(tokens[index - 1], '.');
    if (isQualified && !tables.has(tokens[index - 2]?.text ?? '')) return [];
    const [literals, end] = comparedWith(tokens, index);
    const neighbours = [tokens[index - (isQualified ? 3 : 1)], tokens[end]];
    if (neighbours.some((neighbour) => isWord(neighbour, '|', '+', '.', '[', ':'))) return [];
    const start = index - (isQualified ? 2 : 0);
    if (isWord(tokens[start - (isWord(tokens[start - 1], '(') ? 2 : 1)], 'not')) return [];
    return literals.map((literal) => literal.string).filter(isText);
  });
}

/** The events that a query, a cohort's filters or some metrics rely on, each once, in order of appearance. */
export function eventsIn(value: unknown): EventUse[] {
  const uses = new Map<string, Set<string>>();
  const add = (event: string, properties: unknown[]): void =>
    void uses.set(event, new Set([...(uses.get(event) ?? []), ...properties.filter(isText)]));
  const objects = objectsIn(savable({ root: value }));
  const byPath = new Map(objects.map(([object, path]) => [path.join('\0'), object]));
  for (const [object, path] of objects) {
    // What a query filters or breaks down by, it reads from each of its series.
    const owners = path.map((_, length) => byPath.get(path.slice(0, length).join('\0')) ?? {});
    const inherited = path.includes('exclusions') ? [] : owners.filter((owner) => isText(owner.kind));
    for (const event of eventsNamedBy(object).filter(isText)) {
      const ownsFilters = object.type !== 'behavioral' || event === object.key;
      add(event, [...(ownsFilters ? propertiesReadBy(object) : []), ...inherited.flatMap(propertiesReadBy)]);
    }
    const isOfTable = [object, ...owners].some((owner) => 'table_name' in owner);
    for (const key of isOfTable ? [] : hogqlKeys(object)) {
      const texts = boxed(object[key]);
      for (const text of texts.filter(isText)) eventsInSql(text, key === 'query').forEach((event) => add(event, []));
    }
  }
  return [...uses].map(([event, properties]) => ({ event, properties: [...properties].sort(compareText) }));
}
