import { missing, invalid, unsupported } from '../errors.js';
import { selectRows } from '../hogql/select.js';
import type { Query } from '../nodes.js';
import type { Cohort, Person, Test, Scene } from '../scene.js';
import { behaviourTest } from './behaviour.js';
import { groupTest } from './filters.js';
import { operatorTest } from './operators.js';
import { property } from './values.js';

export function findCohort(scene: Scene, id: unknown): Cohort {
  const cohort = scene.cohorts.find((candidate) => candidate.id === Number(id));
  if (!cohort) throw missing('Cohort', id);
  return cohort;
}

/** The cohorts being worked out, by which a loop is noticed. Evaluation is synchronous. */
const underWay = new Set<Cohort>();

/** Membership as of now, which is also what PostHog applies to past events. */
export function cohortTest(scene: Scene, id: unknown): Test<Person> {
  const cohort = findCohort(scene, id);
  if (underWay.has(cohort)) throw invalid(`Cohort ${cohort.id} refers to itself.`);
  underWay.add(cohort);
  try {
    const tests = [
      meetsConditions(scene, cohort),
      ...(cohort.queries ?? []).map((query) => selectedBy(scene, cohort, query)),
    ];
    return (person) => tests.some((test) => test(person));
  } finally {
    underWay.delete(cohort);
  }
}

function meetsConditions(scene: Scene, { filters }: Cohort): Test<Person> {
  if (!filters?.properties?.values?.length) return () => false;
  return groupTest(filters.properties, (condition): Test<Person> => {
    let test: Test<Person>;
    if (condition.type === 'cohort') test = cohortTest(scene, condition.value);
    else if (condition.type === 'behavioral') test = behaviourTest(scene, condition);
    else if (condition.type === 'person') {
      const passes = operatorTest(scene, condition.operator ?? 'exact', condition.value);
      test = (person) => passes(property(person.properties, String(condition.key)));
    } else throw unsupported(`cohort conditions of type "${condition.type}"`);
    return condition.negation ? (person) => !test(person) : test;
  });
}

function selectedBy(scene: Scene, { id }: Cohort, query: Query): Test<Person> {
  if (query.kind !== 'HogQLQuery') throw unsupported(`cohort ${id}, which is filled from ${query.kind}`);
  const { columns, rows } = selectRows(scene, query, Infinity);
  const named = columns.findIndex((column) => ['person_id', 'actor_id', 'id'].includes(column));
  if (named < 0) throw unsupported(`cohort ${id}, whose query selects no person_id, actor_id or id`);
  const ids = new Set(rows.map((row) => row[named]));
  return (person) => ids.has(person.id);
}
