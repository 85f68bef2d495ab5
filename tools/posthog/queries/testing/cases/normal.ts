import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { canonical } from '../../../support/json.js';
import { normalCohort, normalFilters, normalQuery } from '../../index.js';
import { and, chart, event, has, inCohort, or, trend } from '../project.js';

const sql = (source = {}, wrapper = {}) => ({
  kind: 'DataVisualizationNode',
  source: { kind: 'HogQLQuery', query: 'SELECT 1', ...source },
  ...wrapper,
});
const retention = (retentionFilter) => ({ kind: 'RetentionQuery', retentionFilter });
const funnel = (rest) => ({ kind: 'FunnelsQuery', series: [event('a')], ...rest });
const [x, y] = [has('x', 1), has('y', 2)];

// Markers in PostHog hold hashes of these texts. If one has to change, applied objects will be reported as drifted.
describe('the stored format', () => {
  const pinned = (value, text) => assert.equal(canonical(value), text.replace(/\n\s*/g, ''));

  it('of trends', () => {
    const series = [
      event('a', { name: 'a', math: 'total', properties: [{ key: 'x', value: ['y'] }] }),
      { id: '7', math: 'dau' },
    ];
    pinned(
      normalQuery(
        trend({
          series,
          version: 2,
          interval: 'day',
          properties: or(x, inCohort('12')),
          breakdownFilter: { breakdown: 'b' },
          trendsFilter: { formula: 'A', showLegend: true },
        }),
      ),
      `{"kind":"InsightVizNode","source":{"breakdownFilter":{"breakdown":"b","breakdown_type":"event"},
      "dateRange":{"date_from":"-7d"},"kind":"TrendsQuery","properties":{"type":"AND","values":[{"type":"OR","values":[
      {"key":"x","operator":"exact","type":"event","value":1},{"key":"id","operator":"in","type":"cohort","value":12}]}]},
      "series":[{"event":"a","kind":"EventsNode","properties":[{"key":"x","operator":"exact","type":"event","value":"y"}]},
      {"id":7,"kind":"ActionsNode","math":"dau"}],"trendsFilter":{"formulaNodes":[{"formula":"A"}],"showLegend":true}}}`,
    );
  });

  it('of funnels, retention and SQL', () => {
    pinned(
      normalQuery(funnel({ funnelsFilter: { funnelWindowInterval: 7, funnelWindowIntervalUnit: 'day' } })),
      `{"kind":"InsightVizNode","source":{"dateRange":{"date_from":"-7d"},"funnelsFilter":{"funnelWindowInterval":7},
      "kind":"FunnelsQuery","series":[{"event":"a","kind":"EventsNode"}]}}`,
    );
    pinned(
      normalQuery(
        retention({ targetEntity: { id: 'a', name: 'a' }, returningEntity: { id: '$pageview' }, totalIntervals: 8 }),
      ),
      `{"kind":"InsightVizNode","source":{"kind":"RetentionQuery","retentionFilter":{"targetEntity":{"id":"a","type":"events"}}}}`,
    );
    pinned(normalQuery(sql()), '{"kind":"DataVisualizationNode","source":{"kind":"HogQLQuery","query":"SELECT 1"}}');
  });

  it('of cohorts and dashboard filters', () => {
    const did = {
      type: 'behavioral',
      key: 'a',
      event_type: 'events',
      value: 'performed_event',
      explicit_datetime: '-2w',
    };
    pinned(
      normalCohort({ filters: { properties: and(did, { type: 'person', key: 'p', value: ['q'], negation: true }) } }),
      `{"filters":{"properties":{"type":"OR","values":[{"type":"AND","values":[{"event_type":"events","key":"a",
      "time_interval":"week","time_value":2,"type":"behavioral","value":"performed_event"},
      {"key":"p","negation":true,"operator":"exact","type":"person","value":"q"}]}]}},"is_static":false}`,
    );
    pinned(
      normalFilters({
        date_from: '-7d',
        date_to: null,
        explicitDate: false,
        filterTestAccounts: false,
        breakdown_filter: { breakdown_type: 'event' },
      }),
      '{"date_from":"-7d","filterTestAccounts":false}',
    );
  });
});

describe('no difference', () => {
  const hidden = {
    resultCustomizationBy: 'position',
    resultCustomizations: { 0: { assignmentBy: 'position', hidden: true } },
  };
  const colour = { assignmentBy: 'value', color: 'preset-1' };
  const comparing = (trendsFilter) => trend({ compareFilter: { compare: true }, trendsFilter });
  const plain = { column: 'n', settings: { formatting: { prefix: '', suffix: '' } } };
  const cases = {
    'a wrapper': [trend().source, { ...trend(), full: true, showHeader: true }],
    'nulls, empties and tags': [
      trend(),
      trend({ properties: [], trendsFilter: {}, compareFilter: null, tags: { scene: 'x' }, version: 4 }),
    ],
    'AND groups': [trend({ properties: [x, y] }), trend({ properties: and(and(x), or(y), and()) })],
    'blank filters': [trend(), trend({ properties: [{}, { type: 'empty' }] })],
    'labels on filters': [
      trend({ properties: [inCohort(12)] }),
      trend({ properties: [{ type: 'cohort', value: '12', cohort_name: 'P' }] }),
    ],
    'the value of is_set': [
      trend({ properties: [{ key: 'x', operator: 'is_set' }] }),
      trend({ properties: [{ key: 'x', operator: 'is_set', value: 'is_set' }] }),
    ],
    'a type without a breakdown': [trend(), trend({ breakdownFilter: { breakdown_type: 'person' } })],
    'everyone in a breakdown': [0, ['all']].map((breakdown) =>
      trend({ breakdownFilter: { breakdown_type: 'cohort', breakdown } }),
    ),
    "a funnel's breakdown of one": ['b', ['b']].map((breakdown) => funnel({ breakdownFilter: { breakdown } })),
    showMean: [retention({ showMean: false }), retention({ meanRetentionCalculation: 'none' })],
    hiddenLegendIndexes: [trend({ trendsFilter: { hiddenLegendIndexes: [0] } }), trend({ trendsFilter: hidden })],
    'compared periods by position': [comparing({ hiddenLegendIndexes: [1] }), comparing(hidden)],
    'compared periods by value': [
      comparing({
        resultCustomizations: {
          '{"series":0,"compare_label":"current"}': colour,
          '{"series":0,"compare_label":"previous"}': {},
        },
      }),
      comparing({ resultCustomizations: { '{"series":0}': colour } }),
    ],
    "an entity's labels": [{}, { kind: 'ActionsNode', uuid: 'u', order: 0, name: 'n' }].map((labels) =>
      retention({ targetEntity: { type: 'actions', id: 7, ...labels } }),
    ),
    'line endings': [sql({ query: 'SELECT\n1' }), sql({ query: 'SELECT\r\n1\r\n' })],
    "a table's generated settings": [
      sql(),
      sql({}, { display: 'ActionsTable', tableSettings: { columns: [plain] }, chartSettings: { yAxis: [plain] } }),
    ],
  };
  for (const [name, [one, other]] of Object.entries(cases))
    it(name, () => assert.deepEqual(normalQuery(one), normalQuery(other)));
});

describe('a difference', () => {
  const valued = (value, operator = 'exact') => trend({ properties: [{ key: 'x', value, operator }] });
  const cases = {
    'an unknown key': [trend(), trend({ trendsFilter: { somethingNew: false } })],
    'the order of steps': [funnel({ series: [event('a'), event('b')] }), funnel({ series: [event('b'), event('a')] })],
    'OR against AND': [trend({ properties: and(or(x, y)) }), trend({ properties: [x, y] })],
    'an empty group under OR, which matches everything': [
      trend({ properties: or(and(x), and()) }),
      trend({ properties: [x] }),
    ],
    'a text against a number': [valued('7'), valued(7)],
    'false against an empty list': [valued(false), valued([])],
    'a list for another operator': [valued('a', 'in'), valued(['a'], 'in')],
    "nulls and defaults in SQL's values": [sql({ values: { a: null, properties: [] } }), sql({ values: { a: null } })],
    "a variable's empty value": [[], undefined].map((value) => sql({ variables: { v: { code_name: 'v', value } } })),
    'all events against page views': [retention({ targetEntity: { type: 'events', id: null } }), retention({})],
    "a chart's axes": ['a', 'b'].map((column) =>
      sql({}, { display: 'ActionsBar', chartSettings: { xAxis: { column } } }),
    ),
    "a column's format": [
      sql(),
      sql({}, { tableSettings: { columns: [{ column: 'n', settings: { formatting: { prefix: '$' } } }] } }),
    ],
  };
  for (const [name, [one, other]] of Object.entries(cases))
    it(name, () => assert.notDeepEqual(normalQuery(one), normalQuery(other)));
});

it('keeps what PostHog requires, and all events as null', () => {
  const web = { kind: 'WebOverviewQuery', properties: [] };
  assert.deepEqual(normalQuery({ ...web, compareFilter: { compare: false } }), chart(web));
  assert.deepEqual(normalQuery(retention({ period: 'Day' })), chart(retention({})));
  assert.deepEqual(normalQuery(trend({ series: [{}] })).source.series, [event(null)]);
  assert.deepEqual([null, 'text', {}].map(normalQuery), [null, null, null]);
});
