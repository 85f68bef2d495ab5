import { stringify } from 'yaml';
import type { Story } from '../faults/support/sweep.js';
import { trend } from '../support/specs.js';

const asYaml = (specs: Record<string, object>) =>
  Object.fromEntries(Object.entries(specs).map(([file, spec]) => [`${file}.yaml`, stringify(spec)]));

const variants = ['control', 'short'].map((key) => ({ key, rollout: 50 }));
const event = {
  name: 'signed_up',
  owner: 'you@example.com',
  tags: ['growth'],
  properties: { plan: { type: 'string' } },
};
const action = { name: 'Joined', tags: ['growth'], steps: [{ event: 'signed_up' }] };
const flag = { active: true, rollout: 25, tags: ['growth'], variants };
const experiment = { name: 'Form', flag: 'form', metrics: [{ type: 'mean', name: 'Joins', action: 'joined' }] };
const alert = { name: 'Low', insight: 'a', threshold: { lower: 5 }, subscribers: ['you@example.com'] };
const annotation = { content: 'Launch', date: '2026-03-02', insight: 'a' };

/** One of each kind that a feature ships with. */
export const firstApply: Story = {
  files: {
    'insights/a.yaml': trend('A'),
    ...asYaml({
      'events/signed-up': event,
      'actions/joined': action,
      'flags/form': flag,
      'experiments/form': experiment,
      'alerts/low': alert,
      'annotations/launch': annotation,
    }),
  },
};

/** Each of them changed, one more event adopted from ingestion, and a tombstone. */
export const edit: Story = {
  before: { ...firstApply.files, ...asYaml({ 'alerts/old': { ...alert, name: 'Old' } }) },
  prepare: async ({ sandbox, project }) => sandbox.ingest(['left'], project.settings.id),
  files: asYaml({
    'events/signed-up': { ...event, tags: ['core'], properties: { seats: { type: 'number', required: true } } },
    'events/left': { name: 'left', description: 'Closed the account.' },
    'actions/joined': { ...action, steps: [{ event: 'signed_up', url: '/join' }] },
    'flags/form': { ...flag, active: false, rollout: 50 },
    'experiments/form': { ...experiment, secondary_metrics: [{ type: 'mean', name: 'Leaves', event: 'left' }] },
    'alerts/low': { ...alert, name: 'Too low', threshold: { lower: 9 } },
    'alerts/old': { deleted: true },
    'annotations/launch': { ...annotation, content: 'Launched' },
  }),
};
