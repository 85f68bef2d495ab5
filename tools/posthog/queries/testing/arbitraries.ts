import fc from 'fast-check';
import * as z from 'zod';
import { cohortShape, filtersSchema, insightSchema } from '../index.js';
import { BREAKDOWN_TYPES, OPERATORS, PROPERTY_TYPES } from '../vocabulary.js';

const pick = fc.constantFrom;
const some = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const list = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const joined = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));

const word = pick('a', 'b', '$pageview', 'total', '7', "it's 💚", 'constructor');
const cohort = pick('paying', 'staff', '2024', 99);
const action = pick('clicked', 'bought', 98);
const scalar = fc.oneof(word, pick('', 0, 1.5, true, false));
const comparison = some({ value: fc.oneof(scalar, list(scalar, 0)) }, { operator: pick(...OPERATORS) });
const expression = pick('1 = 1', "person_id IN COHORT 'paying'", "matchesAction('clicked')", "id IN COHORT 'A name'");
const ordinary = PROPERTY_TYPES.filter((type) => !['group', 'element', 'flag', 'cohort', 'hogql'].includes(type));

const eventProperty = fc.oneof(
  joined(some({ key: word }), comparison),
  some({ key: word, operator: pick('is_set', 'is_not_set') }),
  some({ key: pick('href', 'text'), type: pick('element'), value: word }),
  some({ sql: expression }),
);

const property = fc.oneof(
  eventProperty,
  joined(some({ key: word, type: pick(...ordinary) }), comparison),
  some({ key: word, type: pick('group'), group_type_index: pick(0, 4), value: word }),
  some({ key: pick('5'), type: pick('flag'), value: pick(true, false, 'test') }),
  some({ cohort }, { not: fc.boolean() }),
  some({ key: pick('id'), type: pick('cohort'), value: cohort }),
);

const grouped = (item) => fc.oneof(item, some({ any: list(item) }), some({ all: list(item) }));

const dimension = fc.oneof(
  word,
  some({ property: word }, { type: pick(...BREAKDOWN_TYPES.filter((type) => type !== 'group')), bins: pick(10) }),
  some({ property: word, type: pick('group'), group_type_index: pick(0, 1) }, { normalize_url: fc.boolean() }),
);
const oneBreakdown = fc.oneof(dimension, some({ cohort: fc.oneof(cohort, list(fc.oneof(cohort, pick('all')))) }));

/** Keys of which an object may have only one, and those of which it must have one. */
const EXCLUSIVE = [
  ['formula', 'formulas'],
  ['window', 'window_minutes'],
  ['explicit_date', 'explicitDate'],
  ['filter_test_accounts', 'filterTestAccounts'],
];
const SUBJECTS = ['event', 'action', 'table'];
const LEFT_OUT = ['sql_file', 'unchecked', 'raw', 'breakdown_filter'];

/** Values for a JSON Schema, so that a new field is covered as soon as it is declared. */
function from(schema, special) {
  if ('const' in schema) return pick(schema.const);
  if (schema.enum) return pick(...schema.enum);
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map((option) => from(option, special)));
  if (Array.isArray(schema.type)) return fc.oneof(...schema.type.map((type) => from({ ...schema, type }, special)));
  if (schema.type === 'array') return list(from(schema.items, special), schema.minItems ?? 0);
  if (schema.type === 'object') return objectFrom(schema, special);
  const numbers = [0, 1, 2, 4, 5, 8, 14, 50, 60].filter(
    (n) => n > (schema.exclusiveMinimum ?? -1) && !(n > schema.maximum),
  );
  return { string: word, boolean: fc.boolean(), null: pick(null) }[schema.type] ?? pick(...numbers);
}

function objectFrom({ properties, required = [] }, special) {
  if (!properties) return pick({ name: null, nested: { value: [], type: 'cohort' } }, { date_from: 'x' });
  const inner = { action, properties: list(property, 0) };
  const keys = Object.keys(properties).filter((key) => !LEFT_OUT.includes(key));
  const fields = Object.fromEntries(keys.map((key) => [key, special[key] ?? from(properties[key], inner)]));
  const only = (test) => Object.fromEntries(Object.entries(fields).filter(([key]) => test(key)));
  const subjects = keys.filter((key) => SUBJECTS.includes(key)).map((key) => some({ [key]: fields[key] }));
  const isRequired = (key) => required.includes(key) || key === 'sql';
  const rest = some(
    only(isRequired),
    only((key) => !isRequired(key) && !SUBJECTS.includes(key)),
  );
  return joined(...(subjects.length ? [fc.oneof(...subjects)] : []), rest).map((value) => {
    for (const [kept, dropped] of EXCLUSIVE) if (kept in value) delete value[dropped];
    return value;
  });
}

const special = (kind) => ({
  cohort,
  properties: list(kind === 'sql' || kind === 'filters' ? property : grouped(grouped(property)), 0),
  breakdown: kind === 'funnel' ? oneBreakdown : fc.oneof(oneBreakdown, list(dimension)),
  window: pick('90s', '60min', '1h', '14d', '2w', '1mo'),
  date_from: pick('-30d', '-7d', '2026-01-01', ...(kind === 'sql' || kind === 'filters' ? [] : [null])),
  sql: pick('SELECT 1\n', "SELECT count() FROM events WHERE person_id IN COHORT 'staff' AND {filters}"),
});

export const insightSpec = fc.oneof(
  ...insightSchema({})
    .options.filter((option) => option.shape.kind.value !== 'query')
    .map((option) => from(z.toJSONSchema(option), special(option.shape.kind.value))),
);

export const filtersSpec = from(z.toJSONSchema(filtersSchema), special('filters'));

const not = some({}, { not: fc.boolean() });
const count = pick(1, 2);
const condition = fc.oneof(
  joined(some({ person: word }), comparison, not),
  joined(some({ cohort }), not),
  joined(
    fc.oneof(some({ performed: word }), some({ performed_action: action })),
    fc.oneof(
      some({ within: pick('24h', '30d', '2w', '6m', '1y') }),
      some({ since: pick('-7d', '2026-01-01') }, { until: pick('-1d') }),
    ),
    fc.oneof(
      some({}, { first_time: fc.boolean() }),
      some({ at_least: count }),
      some({ at_most: count }),
      some({ exactly: count }),
    ),
    some({}, { properties: list(eventProperty, 0) }),
    not,
  ),
);

export const cohortSpec = some(
  { conditions: list(grouped(grouped(condition))) },
  { match: pick('all', 'any'), static: fc.boolean() },
);
export const cohortSchema = z.strictObject(cohortShape);

/** JSON made of PostHog's own keys and kinds, put together at random. */
export const oddQuery = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      pick(
        null,
        '',
        0,
        '7',
        true,
        false,
        'AND',
        'OR',
        'cohort',
        'actions',
        'hogql',
        'position',
        '-7d',
        'total',
        'behavioral',
      ),
      list(tie('value'), 0),
      tie('node'),
      tie('node'),
    ),
    node: joined(
      some(
        {},
        {
          kind: pick(
            'InsightVizNode',
            'DataVisualizationNode',
            'TrendsQuery',
            'FunnelsQuery',
            'RetentionQuery',
            'HogQLQuery',
            'EventsNode',
            'ActionsNode',
            'constructor',
          ),
        },
      ),
      fc.dictionary(
        pick(
          ...`source series properties values value type id key dateRange date_from breakdownFilter breakdown breakdowns
        breakdown_type trendsFilter funnelsFilter retentionFilter targetEntity formula formulas hiddenLegendIndexes
        resultCustomizations showMean exclusions query chartSettings xAxis filters __proto__`.split(/\s+/),
        ),
        tie('value'),
        { maxKeys: 4, noNullPrototype: true },
      ),
    ),
  }))
  .node.map((node) => JSON.parse(JSON.stringify(node)));

export function forAll(arbitrary, numRuns, check) {
  fc.assert(fc.property(arbitrary, check), { seed: 2026, numRuns });
}
