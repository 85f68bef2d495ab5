import { cohortFilters } from '../support/intake.js';
import { handMadeQuery } from '../support/specs.js';

/** What the conformance suite has to know of a kind. Bodies are in PostHog's terms, and owe nothing to the kind's code. */
export interface Case {
  collection: string;
  /** The specs that it cannot do without. */
  needs?: Record<string, object>;
  spec: object;
  /** Keys that change one value of the spec, and the plan's line for that. */
  change: { keys: object; field: { path: string; before: unknown; after: unknown } };
  /** Other keys that make it differ, where `change` touches what it is recognised by. */
  differently?: object;
  /** An edit in the UI, and the keys by which a spec says the same. */
  inUi: { body: object; keys: object };
  /** The spec's object as a person would make it. `needed` is the id of what it needs. */
  byHand(name: string, needed: number): object;
  /** `patch`: it can be restored under its id. `delete`: it is gone for good. */
  removal: 'patch' | 'delete';
  /** The tool only ever takes its marker off. */
  outlivesSpec?: boolean;
}

export const NAME = 'thing';

const tagged = { body: { tags: ['theirs'] }, keys: { tags: ['theirs'] } };
const renamed = { body: { name: 'Theirs' }, keys: { name: 'Theirs' } };
const changeOf = (path: string, before: unknown, after: unknown) => ({
  keys: { [path]: after },
  field: { path, before, after },
});
const trend = { kind: 'trends', events: [{ event: 'signed_up' }] };
const variants = ['control', 'test'].map((key) => ({ key, rollout: 50 }));

export const cases: Record<string, Case> = {
  event: {
    collection: 'event_definitions',
    spec: { name: NAME, description: 'One.' },
    change: changeOf('description', 'One.', 'Two.'),
    inUi: tagged,
    byHand: (name) => ({ name, description: 'One.' }),
    removal: 'delete',
    outlivesSpec: true,
  },
  action: {
    collection: 'actions',
    spec: { name: NAME, steps: [{ event: 'paid' }] },
    change: {
      keys: { steps: [{ event: 'ordered' }] },
      field: { path: 'steps[0].event', before: 'paid', after: 'ordered' },
    },
    inUi: tagged,
    byHand: (name) => ({ name, steps: [{ event: 'paid' }] }),
    removal: 'patch',
  },
  cohort: {
    collection: 'cohorts',
    spec: { name: NAME, conditions: [{ person: 'plan', value: 'pro' }] },
    change: changeOf('name', NAME, 'Other'),
    differently: { description: 'Ours.' },
    inUi: renamed,
    byHand: (name) => ({ name, filters: cohortFilters() }),
    removal: 'patch',
  },
  flag: {
    collection: 'feature_flags',
    spec: { key: NAME, active: true, rollout: 25 },
    change: changeOf('rollout', 25, 50),
    inUi: { body: { active: false }, keys: { active: false } },
    byHand: (key) => ({ key, filters: { groups: [{ rollout_percentage: 25 }] } }),
    removal: 'patch',
  },
  experiment: {
    collection: 'experiments',
    needs: { 'flags/split.json': { active: false, rollout: 100, variants } },
    spec: { name: NAME, flag: 'split', metrics: [{ type: 'mean', event: 'paid' }] },
    change: {
      keys: { metrics: [{ type: 'mean', event: 'ordered' }] },
      field: { path: 'metrics[0].event', before: 'paid', after: 'ordered' },
    },
    inUi: renamed,
    byHand: (name) => ({
      name,
      feature_flag_key: 'split',
      allow_unknown_events: true,
      metrics: [{ kind: 'ExperimentMetric', metric_type: 'mean', source: { kind: 'EventsNode', event: 'paid' } }],
    }),
    removal: 'patch',
  },
  dashboard: {
    collection: 'dashboards',
    spec: { name: NAME, tiles: [] },
    change: changeOf('name', NAME, 'Other'),
    differently: { description: 'Ours.' },
    inUi: tagged,
    byHand: (name) => ({ name }),
    removal: 'patch',
  },
  insight: {
    collection: 'insights',
    spec: { name: NAME, ...trend },
    change: changeOf('interval', 'day', 'week'),
    inUi: tagged,
    byHand: (name) => ({ name, saved: true, query: handMadeQuery() }),
    removal: 'patch',
  },
  alert: {
    collection: 'alerts',
    needs: { 'insights/watched.json': { name: 'Watched', ...trend } },
    spec: { name: NAME, insight: 'watched', threshold: { lower: 5 } },
    change: { keys: { threshold: { lower: 9 } }, field: { path: 'threshold.lower', before: 5, after: 9 } },
    inUi: { body: { enabled: false }, keys: { enabled: false } },
    byHand: (name, insight) => ({
      name,
      insight,
      subscribed_users: [],
      condition: { type: 'absolute_value' },
      config: { type: 'TrendsAlertConfig', series_index: 0 },
      threshold: { configuration: { type: 'absolute', bounds: { lower: 5 } } },
    }),
    removal: 'delete',
  },
  annotation: {
    collection: 'annotations',
    spec: { content: NAME, date: '2026-03-02' },
    change: changeOf('date', '2026-03-02', '2026-03-09'),
    differently: { scope: 'organization' },
    inUi: { body: { date_marker: '2026-04-01T00:00:00Z' }, keys: { date: '2026-04-01' } },
    byHand: (content) => ({ content, scope: 'project', date_marker: '2026-03-02T00:00:00Z' }),
    removal: 'patch',
  },
};
