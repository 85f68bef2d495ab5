import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { parse } from 'yaml';
import * as z from 'zod';
import { equal } from '../../../support/json.js';
import { knownKeys } from '../../checks/known.js';
import * as queries from '../../index.js';
import { cohortSchema, cohortSpec, filtersSpec, forAll, insightSpec, oddQuery } from '../arbitraries.js';
import { definitions, ids, published, realQueries, schemaErrors, slugs } from '../project.js';

const { normalQuery, toQuery, toShorthand, queryViews, normalCohort, toCohortBody, fromCohort } = queries;
const schema = queries.insightSchema({});
const meaning = (spec) => normalQuery(toQuery(schema.parse(spec), ids));
const people = (spec) => normalCohort(toCohortBody(cohortSchema.parse(spec), ids));
const queryErrors = (query) => schemaErrors(query.kind, query);

describe('any insight in shorthand', () => {
  it("passes PostHog's schema, as does its normal form", published, () => {
    forAll(insightSpec, 100, (spec) => {
      assert.equal(queryErrors(toQuery(schema.parse(spec), ids)), undefined);
      assert.equal(queryErrors(meaning(spec)), undefined);
    });
  });

  it('comes back from PostHog as shorthand with the same meaning', () => {
    forAll(insightSpec, 100, (spec) => {
      const normal = meaning(spec);
      const back = toShorthand(toQuery(spec, ids), slugs);
      assert.deepEqual(normalQuery(normal), normal);
      assert.equal(back.kind, spec.kind);
      assert.deepEqual(meaning(back), normal);
    });
  });

  it('shows a difference from another, and can be pulled onto it', () => {
    forAll(fc.tuple(insightSpec, insightSpec), 40, ([spec, other]) => {
      const sameKind = Object.fromEntries(
        Object.entries(other).filter(([key], index) => index % 3 === 1 && key in spec),
      );
      const edited = schema.safeParse({ ...spec, ...sameKind }).data ?? other;
      const views = queryViews(meaning(spec), meaning(edited), spec.kind, slugs);
      assert.equal(equal(...views), equal(meaning(spec), meaning(edited)));
      assert.deepEqual(meaning(toShorthand(meaning(edited), slugs, spec)), meaning(edited));
    });
  });

  it('has nothing left to differ in once parts are kept as stored', () => {
    forAll(fc.tuple(insightSpec, insightSpec, fc.subarray(queries.QUERY_PARTS)), 40, ([spec, stored, parts]) => {
      const sent = normalQuery(queries.keepParts(toQuery(spec, ids), toQuery(stored, ids), parts));
      assert.deepEqual(queries.withoutParts(sent, parts), queries.withoutParts(meaning(spec), parts));
    });
  });
});

describe('any cohort and any dashboard filters', () => {
  it("pass PostHog's schema", published, () => {
    forAll(cohortSpec, 100, (spec) => {
      assert.equal(schemaErrors('CohortFilters', toCohortBody(spec, ids).filters), undefined);
      assert.equal(schemaErrors('CohortFilters', people(spec).filters), undefined);
    });
    // The schema predates these three.
    forAll(filtersSpec, 100, (spec) => {
      const { interval, filterTestAccounts, ignoreDashboardFilters, ...filters } = queries.toFilters(spec, ids);
      assert.equal(schemaErrors('DashboardFilter', filters), undefined);
    });
  });

  it('come back as shorthand with the same meaning', () => {
    forAll(cohortSpec, 100, (spec) => {
      const back = fromCohort(people(spec), slugs);
      assert.deepEqual(normalCohort(people(spec)), people(spec));
      assert.ok(back.conditions);
      assert.deepEqual(people(back), people(spec));
    });
    const filtering = (spec) => queries.normalFilters(queries.toFilters(queries.filtersSchema.parse(spec), ids));
    forAll(filtersSpec, 100, (spec) => {
      const back = queries.fromFilters(filtering(spec), slugs);
      assert.deepEqual([back.raw, back.breakdown_filter], [undefined, undefined]);
      assert.deepEqual(filtering(back), filtering(spec));
    });
  });
});

it('makes sense of any JSON that a server might return', () => {
  const lenient = { has: () => false, of: (_, target) => target };
  const unmanaged = { of: (_, id) => id };
  forAll(oddQuery, 200, (query) => {
    const normal = normalQuery(query);
    assert.deepEqual(normalQuery(normal), normal);
    assert.deepEqual(normalQuery(toQuery(toShorthand(query, unmanaged), lenient)), normal);
    queryViews(normal, normal ?? {}, 'trends', unmanaged);
    queries.eventsIn(query);
    const cohort = normalCohort({ filters: query });
    assert.deepEqual(normalCohort(cohort), cohort);
    fromCohort(cohort, unmanaged);
    const filters = queries.normalFilters(query);
    assert.deepEqual(
      queries.normalFilters(queries.toFilters(queries.fromFilters(filters, unmanaged), lenient)),
      filters,
    );
  });
});

describe('real queries', published, () => {
  it('import with the same meaning, most as shorthand, and give no errors', async (test) => {
    const kinds = [];
    for (const query of realQueries()) {
      const spec = toShorthand(query, slugs);
      assert.deepEqual(meaning(spec), normalQuery(query));
      assert.equal(queryErrors(normalQuery(query)), undefined);
      const problems = [
        ...(await queries.checkInsight(spec)),
        ...(await queries.checkInsight({ kind: 'query', query })),
      ];
      assert.deepEqual(
        problems.filter(({ severity, message }) => severity === 'error' || /^Unknown/.test(message)),
        [],
      );
      assert.equal(spec.unchecked, undefined);
      kinds.push(spec.kind);
    }
    const short = kinds.filter((kind) => kind !== 'query').length;
    test.diagnostic(`${short} of ${kinds.length} came out as shorthand`);
    assert.ok(short / kinds.length > 0.8);
  });

  it('can hold no published key that the checks do not know', () => {
    for (const [name, { properties = {} }] of Object.entries(definitions())) {
      const known = knownKeys(name) ?? knownKeys(name[0].toLowerCase() + name.slice(1));
      if (known)
        assert.deepEqual(
          Object.keys(properties).filter((key) => !known.includes(key)),
          [],
          name,
        );
    }
  });
});

describe('the reference pages', () => {
  const pages = [
    ['insights', schema, queries.checkInsight],
    ['cohorts', cohortSchema, queries.checkCohort],
  ];
  for (const [page, pageSchema, check] of pages) {
    const text = () => readFileSync(new URL(`../../../../../docs/${page}.md`, import.meta.url), 'utf8');

    it(`${page}: every example is valid`, async () => {
      const examples = [...text().matchAll(/```yaml\n(.*?)```/gs)].map(([, yaml]) => parse(yaml));
      assert.ok(examples.length > 2);
      for (const { name, ...fields } of examples) assert.deepEqual(await check(pageSchema.parse(fields)), [], name);
    });

    it(`${page}: every key is mentioned`, () => {
      const keys = JSON.stringify(z.toJSONSchema(pageSchema), (key, value) =>
        key === 'properties' && !value.description
          ? Object.entries(value).map(([name, inner]) => ({ name, inner }))
          : value,
      );
      const names = new Set([...keys.matchAll(/\{"name":"(\w+)","inner"/g)].map(([, name]) => name));
      const all = text() + readFileSync(new URL('../../../../../docs/insights.md', import.meta.url), 'utf8');
      assert.ok(names.size > 15);
      assert.deepEqual(
        [...names].filter((name) => !new RegExp(`[\` {]${name}([\`:,]| })`).test(all)),
        [],
      );
    });
  }
});
