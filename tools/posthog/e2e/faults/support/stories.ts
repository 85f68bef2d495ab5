import { board, cohort, handMadeQuery, trend } from '../../support/specs.js';
import type { Story } from './sweep.js';

export const firstApply: Story = {
  files: {
    'cohorts/paying.yaml': cohort('Paying'),
    'insights/a.yaml': trend('A', { cohort: 'paying', tags: ['revenue'] }),
    'insights/b.json': `${JSON.stringify({ slug: 'b', posthog_id: null, name: 'B', kind: 'retention' }, null, 2)}\n`,
    'dashboards/d.yaml': board('D', [{ text: '## Sales' }, 'b', { insight: 'a', color: 'blue' }], { tags: ['gtm'] }),
  },
};

/** Tiles added, moved and dropped, text changed and added, a cohort changed, an adoption and a tombstone. */
export const edit: Story = {
  before: {
    'cohorts/paying.yaml': cohort('Paying'),
    'insights/a.yaml': trend('A', { cohort: 'paying' }),
    'insights/b.yaml': trend('B'),
    'insights/spare.yaml': trend('Spare'),
    'insights/old.yaml': trend('Old'),
    'dashboards/d.yaml': board('D', [{ text: 'Before' }, 'a', 'b', 'old']),
  },
  prepare: ({ posthog }) => posthog.post('insights/', { name: 'By hand', query: handMadeQuery() }),
  files: {
    'cohorts/paying.yaml': cohort('Paying', { conditions: [{ person: 'plan', value: 'team' }] }),
    'insights/new.yaml': trend('New', { tags: ['fresh'] }),
    'insights/adopted.yaml': trend('By hand', { interval: 'week' }),
    'insights/old.yaml': trend('Old', { deleted: true }),
    'dashboards/d.yaml': board('D2', [{ text: 'After' }, 'new', 'b', 'a', { text: 'More' }, 'spare', 'adopted']),
  },
};

/** What the engine does differently: a dashboard adopted, one with tags and no tiles, and no room for a marker. */
export const oddities: Story = {
  async prepare({ posthog }) {
    await posthog.post('dashboards/', { name: 'By hand' });
    for (const description of ['One', 'Two']) {
      await posthog.post('insights/', { name: 'Long', description, query: handMadeQuery() });
    }
  },
  files: {
    'insights/long.yaml': trend('Long', { description: 'x'.repeat(400), tags: ['wordy'] }),
    'dashboards/adopted.yaml': board('By hand', [{ text: 'Hi' }, 'long']),
    'dashboards/empty.yaml': board('Empty', [], { tags: ['gtm'] }),
  },
};
