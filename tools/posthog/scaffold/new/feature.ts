import { eventNameOf, type NewSpec, type Request, titleOf, yaml } from './template.js';

const MOMENTS = {
  attempted: 'Someone tried to use the feature, whether or not they have it.',
  completed: 'Someone who has the feature got to its end.',
  'upgrade-shown': 'Someone who lacks the feature was offered an upgrade.',
  'upgrade-clicked': 'Someone took up the offer of an upgrade.',
};

/** All that a gated feature ships with: its flag, its events, two insights and their dashboard. */
export function featureKit(request: Request): NewSpec[] {
  const { slug } = request;
  const title = titleOf(request);
  const event = (moment: string): string => eventNameOf(`${slug}-${moment}`);
  const [usage, upgrade] = [`${slug}-usage`, `${slug}-upgrade`];
  return [
    {
      kind: 'flag',
      slug,
      body: yaml`# The code asks for this flag by its slug.
description: ${title}
active: true
rollout: 0 # nobody has the feature until you raise this
`,
    },
    ...Object.entries(MOMENTS).map(([moment, description]) => ({
      kind: 'event',
      slug: `${slug}-${moment}`,
      body: yaml`name: ${event(moment)} # exactly as the code sends it\n` + `description: ${description}\n`,
    })),
    {
      kind: 'insight',
      slug: usage,
      body: yaml`kind: trends
name: ${`${title} usage`}
# The people who tried it and those who finished, each day.
events:
  - { event: ${event('attempted')}, math: dau }
  - { event: ${event('completed')}, math: dau }
date_from: -30d
`,
    },
    {
      kind: 'insight',
      slug: upgrade,
      body: yaml`kind: funnel
name: ${`${title} upgrade funnel`}
steps:
  - event: ${event('attempted')}
  - event: ${event('upgrade-shown')}
  - event: ${event('upgrade-clicked')}
window_minutes: 60 # from the first step to the last
date_from: -30d
`,
    },
    {
      kind: 'dashboard',
      slug,
      body: yaml`name: ${title}
# tags: [gtm] # the weekly report goes by a tag
tiles:
  - insight: ${usage}
  - insight: ${upgrade}
`,
    },
  ];
}
