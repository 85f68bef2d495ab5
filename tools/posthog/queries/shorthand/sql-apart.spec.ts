import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { checkInsight, insightSchema, toQuery, toShorthand } from '../index.js';
import { ids, slugs } from '../testing/project.js';

const table = (source = {}) => ({ kind: 'DataTableNode', source: { kind: 'HogQLQuery', ...source } });
const complaint = (spec) => insightSchema({}).safeParse(spec).error?.issues[0]?.message;

describe('SQL beside a raw query', () => {
  it('is taken out where it is long, and goes back with ids', () => {
    const sql = 'SELECT\n1,\n2,\n3\nFROM events\nWHERE person_id IN COHORT 12';
    const fields = toShorthand(table({ query: sql }), slugs);
    assert.deepEqual(fields, { kind: 'query', sql: sql.replace('12', "'paying'"), query: table() });
    assert.deepEqual(toQuery(insightSchema({}).parse(fields), ids), table({ query: sql }));
    assert.deepEqual(toShorthand(table({ query: 'SELECT 1' }), slugs).query, table({ query: 'SELECT 1' }));
  });

  it('is checked as a statement, at its own place', async () => {
    assert.deepEqual(await checkInsight({ kind: 'query', sql: 'SELECT 1 FROM events', query: table() }), []);
    const problems = await checkInsight({ kind: 'query', sql: 'SELECT (1', query: { kind: 'HogQLQuery' } });
    assert.deepEqual(
      problems.map(({ path }) => path),
      [['sql']],
    );
  });

  it('needs a HogQL query that has no text of its own', () => {
    assert.match(complaint({ kind: 'query', sql_file: 'a.sql', query: { kind: 'TrendsQuery' } }), /this query is none/);
    assert.match(complaint({ kind: 'query', sql: 'SELECT 1', query: table({ query: 'SELECT 2' }) }), /not both/);
  });
});
