import assert from 'node:assert/strict';
import { matching, trends, type Checks } from './target.js';

const plan = { type: 'person', key: 'plan', operator: 'exact', value: ['pro'] };
const paid = { type: 'behavioral', key: 'paid', event_type: 'events', value: 'performed_event', time_interval: 'day' };
const member = ({ id }) => ({ type: 'cohort', key: 'id', value: id });
const query = { kind: 'HogQLQuery', query: 'SELECT id FROM persons LIMIT 1' };

export function cohorts({ check, checkSandbox, older }: Checks) {
  check('rewrites conditions, and has no tags', async (api) => {
    const filters = matching(plan, { ...paid, time_value: '30', operator: null });
    const cohort = await api.make('cohorts', { filters, tags: ['lost'] });
    const [{ bytecode, conditionHash, ...person }, behaviour] = cohort.filters.properties.values[0].values;
    assert.deepEqual(person, { ...plan, negation: false });
    assert.ok(bytecode.length > 0 && conditionHash);
    assert.deepEqual([behaviour.time_value, 'operator' in behaviour, cohort.tags], [30, false, undefined]);
    assert.deepEqual((await api.change('cohorts', cohort, { filters: cohort.filters })).filters, cohort.filters);
  });

  check('refuses unknown and missing keys', async (api) => {
    const inner = await api.make('cohorts');
    for (const filters of [
      { ...matching(plan), extra: 1 },
      matching({ ...plan, label: 'Plan' }),
      matching({ ...plan, value: undefined }),
      matching({ ...plan, type: 'event' }),
      matching({ ...member(inner), operator: 'in' }),
      matching({ ...paid, value: 'did_event' }),
      { properties: [plan] },
    ]) {
      await api.cannotMake('cohorts', { filters }, { attr: 'filters' });
    }
    await api.make('cohorts', { filters: matching({ type: 'person', key: 'email', operator: 'is_set' }) });
    const metadata = { type: 'person_metadata', key: 'created_at', operator: 'is_date_after', value: '2026-01-01' };
    await (older ? api.cannotMake : api.make)('cohorts', { filters: matching(metadata) });
  });

  check('refuses a loop, and the newer server a missing cohort', async (api) => {
    const inner = await api.make('cohorts', { filters: matching(plan) });
    const outer = await api.make('cohorts', { filters: matching(member(inner)) });
    for (const target of [inner, outer])
      await api.cannotChange('cohorts', inner, { filters: matching(member(target)) });
    const dangling = { filters: matching(member({ id: 2_000_000_000 })) };
    if (older) await api.make('cohorts', dangling);
    else await api.cannotMake('cohorts', dangling, { code: 'cohort_does_not_exist' });
  });

  check('cannot be deleted while in use, and still answers 200 afterwards', async (api) => {
    const cohort = await api.make('cohorts', { filters: matching(plan) });
    for (const [collection, fields] of [
      ['insights', { query: trends({ properties: [member(cohort)] }) }],
      ['insights', { query: trends({ breakdownFilter: { breakdown_type: 'cohort', breakdown: [cohort.id, 'all'] } }) }],
      ['cohorts', { filters: matching(member(cohort)) }],
      ['feature_flags', { filters: { groups: [{ properties: [member(cohort)] }] } }],
    ]) {
      const user = await api.make(collection, fields);
      const { detail } = await api.cannotChange('cohorts', cohort, { deleted: true });
      assert.ok(detail.includes(user.key ?? user.name), detail);
      await api.change(collection, user, { deleted: true });
    }
    await api.change('cohorts', cohort, { deleted: true });
    assert.equal((await api.change('cohorts', cohort, { description: 'no revival' })).deleted, true);
    assert.equal((await api.read('cohorts', cohort)).deleted, true);
    assert.ok(!(await api.ids('cohorts/')).includes(cohort.id));
    assert.equal((await api.change('cohorts', cohort, { deleted: false })).deleted, false);
  });

  check('takes no behavioural condition while an active flag uses it', async (api) => {
    const cohort = await api.make('cohorts', { filters: matching(plan) });
    await api.make('feature_flags', { filters: { groups: [{ properties: [member(cohort)] }] } });
    const filters = matching({ ...paid, time_value: 30 });
    await api.cannotChange('cohorts', cohort, { filters }, { code: 'behavioral_cohort_found' });
  });

  check('fills a static cohort from a query, and never changes its filters', async (api) => {
    const cohort = await api.make('cohorts', { is_static: true, query });
    assert.deepEqual(cohort.query, query);
    await api.cannotChange('cohorts', cohort, { filters: matching(plan) });
    await api.cannotMake('cohorts', { is_static: true, query, filters: matching(plan) });
    await api.cannotMake('cohorts', { is_static: true, query: trends().source });
  });

  checkSandbox('leaves a cohort behind when it refuses a query on a dynamic one', async (api) => {
    await api.cannotMake('cohorts', { query });
    assert.equal((await api.ids('cohorts/')).length, 1);
  });

  checkSandbox('recalculates on every PATCH, and guards the test account filter', async (api, sandbox) => {
    const cohort = await api.make('cohorts', { filters: matching(plan) });
    assert.equal((await api.change('cohorts', cohort, {})).version, cohort.version + 1);
    const [basic] = (await api.get('cohorts/?basic=true')).results;
    assert.deepEqual(['query' in basic, 'filters' in basic], [false, !older]);
    sandbox.project().settings.test_account_filters = [{ ...member(cohort), operator: 'not_in' }];
    await api.cannotChange('cohorts', cohort, { deleted: true });
  });
}
