// The normal form is a stored format: markers in PostHog hold hashes of it. If it changes for a query that someone has
// applied, that insight is reported as drifted. Its tests pin it with literal values.
import { equal, isEmpty, isList, isObject, type JsonObject } from '../../support/json.js';
import { referenceAt } from '../references.js';
import { asInteger, entryOf, filterKeys, get, isUserData, listOf, mapValues, omit, put } from '../tree.js';
import { wrapped } from '../wrapper.js';
import { DEFAULTS, NODE_NOISE, NOISE, REQUIRED } from './defaults.js';
import { savable } from './migrations.js';
import { normalConjuncts, normalProperties } from './properties.js';
import { isPlainColumn, RULES } from './rules.js';

/** What an object is: a node's kind, or else the key that holds it. A retention entity's kind is only a label. */
export function shapeOf(object: JsonObject, key: string): string {
  return typeof object.kind === 'string' && !key.endsWith('Entity') ? object.kind : key;
}

function normalValue(value: unknown, key: string): unknown {
  if (!isList(value) && !isObject(value)) return value;
  if (key === 'properties' || key === 'eventProperties') return normalProperties(value);
  if (key === 'fixedProperties') return normalConjuncts(value);
  if (isList(value)) return value.map((item) => normalValue(item, key));
  return normalObject(value, key);
}

function normalChild(object: JsonObject, key: string): unknown {
  const value = object[key];
  if (key === 'variables' && isObject(value)) return mapValues(value, normalVariable);
  if (isUserData(object, key)) return value;
  if (!referenceAt(object, key)) return normalValue(value, key);
  return isList(value) ? value.map(asInteger) : asInteger(value);
}

function normalVariable(variable: unknown): unknown {
  if (!isObject(variable)) return variable;
  return filterKeys(variable, (key, value) => value != null && !(key === 'isNull' && value === false));
}

/** The normal form of one of PostHog's objects, given the key that holds it. */
export function normalObject(object: JsonObject, key: string): JsonObject {
  if ((key === 'targetEntity' || key === 'returningEntity') && isEmpty(object)) return {};
  const shape = shapeOf(object, key);
  const isNode = typeof object.kind === 'string';
  const defaults = entryOf(DEFAULTS, shape);
  // In a kind of node that is not described here, any list may be required.
  const keepsLists = isNode && !defaults && shape === object.kind;
  const hasMeaning = (name: string, value: unknown): boolean => {
    if (isEmpty(value)) return (keepsLists && isList(value)) || (name === 'schema_map' && value != null);
    const usual = entryOf(defaults ?? {}, name);
    return usual === undefined || !equal(value, usual);
  };
  const rest = omit(object, [...(isNode ? NODE_NOISE : []), ...(entryOf(NOISE, shape) ?? [])]);
  const tidied = filterKeys(
    mapValues(rest, (_, name) => normalChild(rest, name)),
    hasMeaning,
  );
  const ruled = entryOf(RULES, shape)?.(tidied) ?? tidied;
  // A rule may leave an object empty. A null from a rule is meant.
  const result = filterKeys(ruled, (name, value) => value === null || hasMeaning(name, value));
  const missing = omit(entryOf(REQUIRED, shape) ?? {}, Object.keys(result));
  return { ...result, ...mapValues(missing, (empty) => (isList(empty) ? [] : {})) };
}

/** The normal form of a query that is not an insight's, such as a cohort's or a metric: no wrapper is added. */
export function normalNode(node: JsonObject): JsonObject {
  return normalObject(savable(node), '');
}

/** The normal form, except that a table keeps its chart's axes: they do nothing, but someone may have chosen them. */
export function tidyQuery(query: unknown): JsonObject | null {
  if (!isObject(query)) return null;
  const tidy = normalNode(wrapped(query));
  return isEmpty(tidy) ? null : tidy;
}

/**
 * One spelling for all the ways to write a query, used to compare and to fingerprint it. It is itself a valid query
 * with the same meaning. Null stands for an insight that has no query.
 */
export function normalQuery(query: unknown): JsonObject | null {
  const tidy = tidyQuery(query);
  if (tidy?.kind !== 'DataVisualizationNode' || tidy.display !== undefined) return tidy;
  // The app picks axes even while it shows a table.
  const axes = [get(tidy, 'chartSettings.xAxis') ?? {}, ...listOf(get(tidy, 'chartSettings.yAxis'))];
  if (!isObject(tidy.chartSettings) || !axes.every(isPlainColumn)) return tidy;
  const settings = omit(tidy.chartSettings, ['xAxis', 'yAxis']);
  return put(tidy, 'chartSettings', isEmpty(settings) ? undefined : settings);
}
