import { unsupported } from '../errors.js';
import { conditionTest } from '../hogql/snippets.js';
import type { Filter, Filters, Scope } from '../nodes.js';
import type { Event, Test, Scene } from '../scene.js';
import { cohortTest } from './cohorts.js';
import { operatorTest } from './operators.js';
import { property } from './values.js';

/** Reads one property of an event or of its person. */
export function propertyReader(scene: Scene, type: string, key: string): (event: Event) => unknown {
  if (type === 'event' || type === 'feature') return (event) => property(event.properties, key);
  if (type === 'person') return (event) => property(event.person.properties, key);
  if (type !== 'event_metadata') throw unsupported(`properties of type "${type}"`);
  if (key === 'event') return (event) => event.event;
  if (key === 'distinct_id') return (event) => event.distinctId;
  if (key === 'person_id') return (event) => event.person.id;
  if (key === 'timestamp') return (event) => scene.calendar.iso(event.timestamp);
  if (/^\$group_\d$/.test(key)) return (event) => property(event.properties, key);
  throw unsupported(`the event metadata "${key}"`);
}

/** Joins the conditions of a list or of nested AND/OR groups. An empty group lets everything through. */
export function groupTest<T>(filters: Filters, leafTest: (filter: Filter) => Test<T>): Test<T> {
  if (!filters) return () => true;
  const group = Array.isArray(filters) ? { type: 'AND', values: filters } : filters;
  if (!group.values) return leafTest(group);
  const tests = group.values.map((member) => groupTest(member, leafTest));
  if (group.type === 'OR' && tests.length) return (subject) => tests.some((test) => test(subject));
  return (subject) => tests.every((test) => test(subject));
}

export function filterTest(scene: Scene, filters: Filters): Test {
  return groupTest(filters, ({ type, key, operator, value, negation }): Test => {
    if (type === 'cohort') {
      const isMember = cohortTest(scene, value);
      const wanted = operator !== 'not_in' && !negation;
      return (event) => isMember(event.person) === wanted;
    }
    if (key == null || key === '') return () => true;
    if (type === 'hogql') return conditionTest(scene, String(key));
    const read = propertyReader(scene, type ?? 'event', String(key));
    const test = operatorTest(scene, operator ?? 'exact', value);
    return (event) => test(read(event));
  });
}

/** The filters that apply to a whole query. */
export function scopeTest(scene: Scene, scope: Scope): Test {
  const own = filterTest(scene, scope.properties);
  const isRealUser = filterTest(scene, scope.filterTestAccounts ? scene.testAccountFilters : null);
  return (event) => own(event) && isRealUser(event);
}
