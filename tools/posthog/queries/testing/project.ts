import { existsSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';

const PROJECT = {
  cohort: { paying: 12, staff: 13, '2024': 14, planned: -1 },
  action: { clicked: 7, bought: 8 },
};

/** A project with a few cohorts and actions. "planned" does not exist in it yet. */
export const ids = {
  has: (kind, slug) => Object.hasOwn(PROJECT[kind], slug),
  of(kind, target) {
    if (typeof target === 'number') return target;
    if (ids.has(kind, target)) return PROJECT[kind][target];
    throw new Error(`No ${kind} has the slug ${target}.`);
  },
};

export const slugs = {
  of: (kind, id) => Object.keys(PROJECT[kind]).find((slug) => PROJECT[kind][slug] === id) ?? id,
};

export const chart = (source, wrapper = {}) => ({ kind: 'InsightVizNode', source, ...wrapper });
export const event = (name, rest = {}) => ({ kind: 'EventsNode', event: name, ...rest });
export const trend = (rest = {}) => chart({ kind: 'TrendsQuery', series: [event('a')], ...rest });
export const inCohort = (value) => ({ type: 'cohort', key: 'id', value, operator: 'in' });
export const has = (key, value) => ({ type: 'event', key, value, operator: 'exact' });
export const and = (...values) => ({ type: 'AND', values });
export const or = (...values) => ({ type: 'OR', values });

const SHARED = new URL('../../../../../shared/', import.meta.url);
const read = (file) => JSON.parse(readFileSync(new URL(file, SHARED), 'utf8'));

/** Options for a test that needs PostHog's published schemas or its real queries. */
export const published = { skip: !existsSync(SHARED) && "PostHog's published schemas and samples are not here" };

export const definitions = () => read('posthog-api/published-schemas.json').definitions;

export function realQueries() {
  const saved = read('samples/real-queries.json').queries.filter(({ form }) => form !== 'legacy-filters');
  const tiles = read('samples/real-dashboards.json').dashboards.flatMap(({ dashboard }) => dashboard.tiles);
  const all = [...saved, ...tiles.map((tile) => tile.insight ?? {})].map(({ query }) => query).filter(Boolean);
  return [...new Map(all.map((query) => [JSON.stringify(query), query])).values()];
}

let ajv;

/** What a published definition finds wrong with a value, or undefined. */
export function schemaErrors(name, value) {
  if (!ajv) {
    const all = definitions();
    // Responses are most of the schema, and compiling them would be most of the tests' time.
    for (const definition of Object.values(all)) delete definition.properties?.response;
    ajv = new Ajv({
      strict: false,
      validateSchema: false,
      validateFormats: false,
      inlineRefs: false,
      code: { optimize: false },
    });
    ajv.addSchema({ definitions: all }, 'posthog');
  }
  const validate = ajv.getSchema(`posthog#/definitions/${name}`);
  return validate(value) ? undefined : ajv.errorsText(validate.errors.slice(0, 5));
}
