import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { observe } from '../engine/objects.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { canonical } from '../support/json.js';
import { action } from './action.js';
import { experiment } from './experiment.js';
import { flag } from './flag.js';
import { kinds } from './index.js';
import { actionSpecs, experimentSpecs, flagSpecs } from './testing/release-specs.js';

const SLUGS = ['', 'own', 'one', 'two'];
const ids = { of: (_kind, target) => (typeof target === 'number' ? target : SLUGS.indexOf(target)), has: () => false };
const slugs = { of: (_kind, id) => SLUGS[id] ?? id };
const isOurs = () => true;

/** The object that a create would make of a spec. */
function stored(kind, fields) {
  const spec = { ...kind.schema.parse(fields), slug: 'own' };
  const text = kind.marker.write(kind.desired(spec, ids).description);
  const { flag, ...body } = Object.assign({}, ...Object.values(kind.toPostHog(spec, { ids, isOurs })), text);
  return JSON.parse(JSON.stringify({ id: 1, ...body, feature_flag: { id: flag } }));
}
const stateOf = (kind, object) => observe(kind, object, isOurs);
const specOf = (kind, object, current?) => kind.toSpec(stateOf(kind, object), { slugs, object, current });

describe('from a spec to PostHog and back', () => {
  for (const [kind, specs] of [
    [action, actionSpecs],
    [flag, flagSpecs],
    [experiment, experimentSpecs],
  ]) {
    it(`loses nothing of any ${kind.name}, and keeps the spelling of a spec that is pulled`, () => {
      const property = fc.property(specs, specs, (fields, other) => {
        const object = stored(kind, fields);
        const state = stateOf(kind, object);
        assert.equal(canonical(state), canonical(kind.desired({ ...fields, slug: 'own' }, ids)));
        assert.equal(canonical(specOf(kind, object, { fields, state })), canonical(fields));
        for (const current of [undefined, { fields: other, state: stateOf(kind, stored(kind, other)) }]) {
          const spec = specOf(kind, object, current);
          assert.equal(typeof spec, 'object', spec);
          assert.equal(canonical(stateOf(kind, stored(kind, spec))), canonical(state));
        }
      });
      fc.assert(property, { seed: 6, numRuns: 80 });
    });
  }

  it('reads the spellings of older servers and of the app', () => {
    const properties = [
      { key: 'age', operator: 'min', value: 5 },
      { type: 'cohort', key: 'id', value: '2', cohort_name: 'One' },
      { type: 'flag', key: '3', operator: 'flag_evaluates_to', value: true },
    ];
    const filters = { groups: [{ properties, rollout_percentage: null }], payloads: { true: '{"a": 1}', gone: '2' } };
    assert.deepEqual(specOf(flag, { id: 1, key: 'own', active: false, filters }), {
      active: false,
      conditions: [
        {
          properties: [{ person: 'age', operator: 'gte', value: '5' }, { cohort: 'one' }, { flag: 'two' }],
          rollout: 100,
        },
      ],
      payload: { a: 1 },
    });
  });

  it('gives a reason where no spec would mean the same', () => {
    const negated = { groups: [{ properties: [{ type: 'person', key: 'a', value: 'b', negation: true }] }] };
    assert.equal(specOf(flag, { id: 1, key: 'own', filters: negated }), 'has conditions that a spec cannot express');
    assert.match(specOf(flag, { id: 1, key: 'own', filters: { version: 2 } }), /filters\.version 2/);
    assert.match(specOf(experiment, { id: 1, name: 'A', metrics: [{ kind: 'ExperimentTrendsQuery' }] }), /legacy/);
  });

  it('leaves shared metrics their places in the order', () => {
    const [a, b] = ['a', 'b'].map((event) => ({ type: 'mean', event }));
    const object = stored(experiment, { name: 'A', flag: 'one', metrics: [a, b] });
    const [ofA, ofB] = object.primary_metrics_ordered_uuids;
    object.primary_metrics_ordered_uuids = [ofA, 'shared', ofB];
    const { metrics } = experiment.toPostHog({ name: 'A', flag: 'one', metrics: [b, a] }, { ids, object });
    assert.deepEqual(metrics.primary_metrics_ordered_uuids, [ofB, 'shared', ofA]);
  });

  it('names the events that a spec relies on', () => {
    const events = (kind, fields) => kind.events(kind.desired(fields, ids));
    const properties = [{ key: 'plan', value: 'pro' }];
    assert.deepEqual(events(action, { steps: [{ event: 'a', properties }, { event: null }] }), [
      { event: 'a', properties: ['plan'] },
    ]);
    const metrics = [{ type: 'mean', event: 'b', math: 'sum', math_property: 'amount' }];
    assert.deepEqual(events(experiment, { flag: 'one', exposure: { event: 'a' }, metrics }), [
      { event: 'a', properties: [] },
      { event: 'b', properties: ['amount'] },
    ]);
  });
});

describe('validation', () => {
  const on = 'active: true\n';
  const when = (property) => `${on}conditions: [{ rollout: 5, properties: [${property}] }]`;
  const ab = (share = 50, first = 'a') => `variants: [{ key: ${first}, rollout: 50 }, { key: b, rollout: ${share} }]`;
  const metric = (text) => `name: X\nflag: split\nmetrics: [${text}]`;
  const neighbours = {
    'flags/off.yaml': 'active: false\nrollout: 0',
    'flags/plain.yaml': `${on}rollout: 0`,
    'flags/split.yaml': `${on}rollout: 0\n${ab(50, 'control')}`,
    'flags/no-control.yaml': `${on}rollout: 0\n${ab()}`,
    'cohorts/buyers.yaml': 'name: Buyers\nconditions: [{ performed: order_paid, within: 30d }]',
    'cohorts/outer.yaml': 'name: Outer\nconditions: [{ cohort: buyers }]',
    'actions/first.yaml': 'name: Taken\nsteps: [{ event: a }]',
  };
  const cases = [
    ['flags', 'rollout: 5', /"active"/],
    ['flags', on, /does not say who gets it/],
    ['flags', `${on}conditions: [{ properties: [] }]`, /"rollout"/],
    ['flags', `${when('')}\nrollout: 5`, /both "rollout" and "conditions"/],
    ['flags', `${on}rollout: 101`, /100/],
    ['flags', `${on}rollout: 5\nkey: a b`, /key has only letters/],
    ['flags', `${on}rollout: 5\nkey: plain`, /Duplicate key "plain"/],
    ['flags', `${on}rollout: 5\n${ab(40)}`, /total 90/],
    ['flags', `${on}rollout: 5\n${ab(50, 'b')}`, /Two variants have the key "b"/],
    ['flags', `${on}rollout: 5\n${ab()}\npayloads: { c: 1 }`, /no variant "c"/],
    ['flags', `${on}rollout: 5\n${ab()}\npayload: 1`, /a payload for each/],
    ['flags', `${on}rollout: 5\npayloads: { a: 1 }`, /only one payload/],
    ['flags', `${on}conditions: [{ rollout: 5, variant: c }]\n${ab()}`, /no variant "c"/],
    ['flags', `${on}rollout: 0\nremote_config: true`, /turns a rollout of 0 into 100/],
    ['flags', `${on}rollout: 5\npersist: true\nbucket_by: device_id`, /bucketed by device/],
    ['flags', when('{ person: age, operator: gt, value: 5 }'), /gt needs one value, as text/],
    ['flags', when('{ person: a, operator: regex, value: "(" }'), /not a regular expression/],
    ['flags', when('{ person: a, operator: is_date_after, value: "2026-02-30" }'), /not a date/],
    ['flags', when('{ group: size, value: 5 }'), /cannot look at a group property/],
    ['flags', `${when('{ person: a, value: 5 }')}\ngroup_type_index: 0`, /only look at group properties/],
    ['flags', when('{ flag: "off" }'), /"off" is off/],
    ['flags', when('{ flag: split, value: c }'), /"split" has no variant "c"/],
    ['flags', when('{ flag: x }'), /in a loop: x -> x/],
    ['flags', when('{ cohort: buyers }'), /"buyers" has conditions on events/],
    ['flags', when('{ cohort: outer }'), /"outer" includes "buyers", which has conditions on events/],
    ['experiments', 'name: X\nflag: plain', /has 0 variants/],
    ['experiments', 'name: X\nflag: no-control', /needs "control" there/],
    ['experiments', 'name: X\nflag: split\nexposure: { event: a, action: first }', /not both/],
    ['experiments', metric('{ type: mean, event: a, math: sum }'), /needs "math_property"/],
    ['experiments', metric('{ type: funnel, steps: [{ action: frist }] }'), /No action has the slug "frist"/],
    [
      'experiments',
      metric('{ type: retention, start: { event: a }, returning: { event: b }, from: 3, to: 1 }'),
      /less than/,
    ],
    ['experiments', metric('{ type: raw, metric: { kind: ExperimentTrendsQuery } }'), /only an ExperimentMetric/],
    ['actions', 'name: Taken\nsteps: [{ event: a }]', /Duplicate name "Taken"/],
    ['actions', 'name: X\nsteps: [{ event: a, url_matching: exact }]', /no "url" to match/],
    ['actions', 'name: X\nsteps: [{ event: a, url: "a(?!b)", url_matching: regex }]', /RE2/],
  ];

  const hinted = [
    ['flags', `${on}conditions: [{ cohort: outer, rollout: 50 }]`, /Put it in the condition's "properties"/],
    ['flags', `${on}conditions: [{ person: plan, value: pro, rollout: 50 }]`, /Put it in the condition's "properties"/],
    ['flags', `${on}rollout: 5\nvariants: { control: 50, test: 50 }`, /as \[\{ key: control, rollout: 50/],
    ['flags', `${on}rollout: 5\nvariants: [control, test]`, /as \[\{ key: control, rollout: 50/],
    ['flags', `${on}rollout: 5\nvariants: [{ key: a, rollout: 100, payload: 1 }]`, /the flag's "payloads"/],
    ['experiments', 'name: X\nflag: split\nstart_date: 2026-03-02', /People launch and end/],
    ['experiments', 'name: X\nflag: split\nrollout: 50', /spec of the experiment's flag/],
    ['experiments', metric('{ type: funnel, steps: [a, b] }'), /as \{ event: order_paid \}/],
    ['experiments', metric('{ type: ratio, numerator: a, denominator: b }'), /as \{ event: order_paid \}/],
    ['actions', 'name: X\nsteps: [a]', /as \{ event: signed_up \}/],
    ['alerts', 'name: X\ninsight: 7\nthreshold: 5', /\{ lower: 5 \} fires below 5/],
    ['events', 'name: x\nproperties: { plan: string }', /as plan: \{ type: string/],
    ['events', 'name: x\nproperties: [{ name: plan, type: string }]', /as plan: \{ type: string/],
    ['events', 'name: x\nproperties: { plan: { type: string, allowed: [pro] } }', /allowed values as "values"/],
    ['events', 'name: x\ndeprecated: true', /as \{ reason: /],
  ];

  it('shows the right spelling where a natural one is wrong', async (t) => {
    const root = mkdtempSync(join(tmpdir(), 'posthog-tools-'));
    t.after(() => rmSync(root, { recursive: true }));
    writeFileSync(join(root, 'posthog.config.yaml'), 'workspace: acme');
    for (const [folder, text, advice] of hinted) {
      mkdirSync(join(root, folder));
      writeFileSync(join(root, folder, 'x.yaml'), text);
      const { diagnostics } = await inspectWorkspace(root, kinds);
      const said = diagnostics.map(({ message, hint }) => `${message} ${hint}`);
      const own = said.filter((words) => !/^No \w+ has the slug/.test(words));
      assert.ok(own.length > 0, text);
      for (const words of own) assert.match(words, advice);
      rmSync(join(root, folder), { recursive: true });
    }
  });

  it('finds each fault offline, once, in the file that has it', async (t) => {
    const root = mkdtempSync(join(tmpdir(), 'posthog-tools-'));
    t.after(() => rmSync(root, { recursive: true }));
    const write = (file, text) => {
      mkdirSync(dirname(join(root, file)), { recursive: true });
      writeFileSync(join(root, file), text);
    };
    for (const [file, text] of Object.entries(neighbours)) write(file, text);
    write('posthog.config.yaml', 'workspace: acme');
    write('flags/fine.yaml', when('{ person: a, operator: regex, value: "(?i)^(?P<x>a)" }'));
    for (const [folder, text, message] of cases) {
      write(`${folder}/x.yaml`, text);
      const { diagnostics } = await inspectWorkspace(root, kinds);
      const found = diagnostics.map(({ severity, file }) => `${severity} ${file}`);
      assert.deepEqual(
        found,
        [`error ${folder}/x.yaml`],
        `${text}\n${diagnostics.map((one) => one.message).join('\n')}`,
      );
      assert.match(diagnostics[0].message, message);
      rmSync(join(root, folder, 'x.yaml'));
    }
  });
});
