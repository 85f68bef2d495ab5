import { distance } from 'fastest-levenshtein';
import { isList, type JsonObject, type Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { nearest } from '../../support/words.js';
import { shapeOf } from '../normal/query.js';
import { entryOf, isOneOf, objectsIn } from '../tree.js';
import { DISPLAYS } from '../vocabulary.js';
import { KNOWN_KINDS, KNOWN_VALUES, knownKeys, REQUIRED_KEYS } from './known.js';
import { error, OVERRIDE, warning } from './problems.js';

const FILTER_KEYS = ['properties', 'fixedProperties', 'eventProperties', 'event_filters', 'values'];

/** Parts of a query whose keys are free, or that PostHog fills in. */
const UNCHECKED = ['response', 'resultCustomizations', 'modifiers', 'vizSpecificOptions', 'context'];

const folded = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

/** An error if the name is so close to a known one that it must be a typo, else a warning. */
function unknownName(path: Path, what: string, name: string, known: readonly string[], meant?: string): Problem {
  const match = meant ?? known.find((candidate) => folded(candidate) === folded(name)) ?? nearest(name, known);
  const message = `${what} ${JSON.stringify(name)}.`;
  const suggestion = match === undefined ? '' : `Did you mean ${JSON.stringify(match)}? `;
  if (meant !== undefined || (match !== undefined && distance(folded(name), folded(match)) <= 2)) {
    return error(path, message, suggestion + OVERRIDE);
  }
  return warning(path, message, `${suggestion}It is sent as written, and PostHog refuses it unless it knows it.`);
}

function problemsOf(object: JsonObject, shape: string, path: Path): Problem[] {
  const keys = knownKeys(shape);
  const isNode = shape === object.kind;
  if (isNode && !KNOWN_KINDS.includes(shape))
    return [unknownName([...path, 'kind'], 'Unknown kind', shape, KNOWN_KINDS)];
  const absent = keys?.filter((key) => !(key in object)) ?? [];
  const problems = Object.entries(keys ? object : {}).flatMap(([key, value]): Problem[] => {
    const at = [...path, key];
    if (!keys?.includes(key)) return [{ ...unknownName(at, 'Unknown key', key, absent), atKey: true }];
    const values = entryOf(KNOWN_VALUES, `${shape}.${key}`) ?? entryOf(KNOWN_VALUES, key);
    return (isList(value) ? value : [value]).flatMap((item, index) => {
      if (!values || typeof item !== 'string' || values.includes(item)) return [];
      const meant = key === 'display' ? entryOf(DISPLAYS, item) : undefined;
      return [unknownName(isList(value) ? [...at, index] : at, `Unknown ${key}`, item, values, meant)];
    });
  });
  const isSuggested = (key: string): boolean =>
    problems.some(({ severity, hint }) => severity === 'error' && hint?.startsWith(`Did you mean "${key}"`));
  const missing = (entryOf(REQUIRED_KEYS, shape) ?? []).filter((key) => object[key] == null && !isSuggested(key));
  return [...problems, ...missing.map((key) => error(path, `The key "${key}" is missing.`, `Add it. ${OVERRIDE}`))];
}

function check(root: JsonObject, shapeAt: (object: JsonObject, key: string | undefined) => string): Problem[] {
  return objectsIn(root)
    .filter(([, path]) => !path.some((step) => isOneOf(step, UNCHECKED)))
    .flatMap(([object, path]) => {
      const key = path.findLast((step) => typeof step === 'string');
      return problemsOf(object, shapeAt(object, key), path);
    });
}

function isGroupLike(object: JsonObject): boolean {
  return ('values' in object && !('key' in object)) || isOneOf(object.type, ['AND', 'OR']);
}

/** Mistyped and missing keys, and mistyped values, in a query as PostHog stores it. */
export function queryKeyProblems(query: JsonObject): Problem[] {
  return check(query, (object, key = 'query') => {
    if (FILTER_KEYS.includes(key)) return isGroupLike(object) ? 'group' : 'property';
    return shapeOf(object, key);
  });
}

/** The same for a cohort's filters. */
export function cohortKeyProblems(filters: JsonObject): Problem[] {
  return check(filters, (object, key) => {
    if (key === undefined) return 'cohortFilters';
    if (key === 'event_filters') return 'property';
    if (!FILTER_KEYS.includes(key)) return '';
    if (key === 'properties' || isGroupLike(object)) return 'group';
    return object.type === 'behavioral' || 'event_type' in object ? 'behavioral' : 'condition';
  });
}
