import { insightBody } from './insights.js';
import { eventNameOf, type NewSpec, type Request, type Template, titleOf, yaml } from './template.js';

export type Setting = 'name' | 'event' | 'type' | 'insight' | 'flag';

export interface Recipe {
  /** The flags that mean something to it, beside --name. */
  takes: Setting[];
  specs: Template;
}

function single(kind: string, takes: Setting[], body: (request: Request) => string): Recipe {
  return { takes, specs: (request) => [{ kind, slug: request.slug, body: body(request) }] };
}

/** A spec that needs another: the one that a flag names, else the one with the same slug, written if need be. */
function paired(
  kind: string,
  needs: 'insight' | 'flag',
  takes: Setting[],
  body: (request: Request, other: string) => string,
  companion: (request: Request) => string,
): Recipe {
  const specs: Template = (request, entries): NewSpec[] => {
    const { slug, [needs]: named } = request;
    const there = named !== undefined || entries.some((entry) => entry.kind.name === needs && entry.slug === slug);
    const own = { kind, slug, body: body(request, named ?? slug) };
    return there ? [own] : [{ kind: needs, slug, body: companion(request) }, own];
  };
  return { takes: [needs, ...takes], specs };
}

const action = (request: Request): string =>
  yaml`name: ${titleOf(request)}
# An event counts if it matches any one step. A step can also have a url and property filters.
steps:
` + request.events.map((event) => yaml`  - event: ${event}\n`).join('');

const cohort = (request: Request): string => yaml`name: ${titleOf(request)}
match: all # or any
conditions:
  - { person: email, operator: is_set }
  # - { performed: ${request.events[0]}, within: 30d, at_least: 2 }
  # - { cohort: another-slug, not: true }
`;

const dashboard = (request: Request): string =>
  yaml`name: ${titleOf(request)}
# tags: [gtm] # the weekly report goes by a tag
# Tiles appear in this order. An insight is named by its slug.
tiles:
  - text: ${`## ${titleOf(request)}`}
` + (request.insight === undefined ? '  # - insight: page-views\n' : yaml`  - insight: ${request.insight}\n`);

const flag = (request: Request): string => yaml`# The code asks for this flag by its slug, unless you set "key".
description: ${titleOf(request)}
active: false # while it is off, everyone gets false
rollout: 0 # the percentage of people who get it
# Instead of rollout:
# conditions:
#   - { properties: [{ person: plan, value: pro }], rollout: 100 }
`;

const experimentFlag = (request: Request): string => yaml`description: ${titleOf(request)}
active: false # launching the experiment in PostHog turns it on; run pull afterwards
rollout: 100 # the percentage of people who take part
variants:
  - { key: control, rollout: 50 }
  - { key: test, rollout: 50 }
`;

const experiment = (request: Request, flagSlug: string): string =>
  yaml`# Apply makes a draft. Launching and ending it are done in PostHog.
name: ${titleOf(request)}
flag: ${flagSlug} # holds the variants
# The types are mean, funnel, ratio and retention.
metrics:
` + request.events.map((event) => yaml`  - { type: mean, event: ${event} }\n`).join('');

const event = ({
  slug,
  name,
}: Request): string => yaml`name: ${name ?? eventNameOf(slug)} # exactly as the code sends it
# description: When it is sent.
# owner: someone@example.com
# properties:
#   plan: { type: string, required: true, values: [free, pro] }
`;

const alert = (request: Request, insight: string): string => yaml`name: ${titleOf(request)}
insight: ${insight} # a trends insight
threshold: { lower: 1 } # it fires below "lower" or above "upper"
interval: daily # or hourly, weekly, monthly
# Nobody is notified until you list them:
# subscribers: [someone@example.com]
`;

const annotation = (request: Request): string =>
  yaml`content: ${titleOf(request)}
date: ${new Date().toISOString().slice(0, 10)} # a day in UTC, or a time with its zone
` +
  (request.insight === undefined
    ? '# It shows on every chart in the project, unless you name an insight or a dashboard:\n# insight: page-views\n'
    : yaml`insight: ${request.insight} # the one chart that shows it\n`);

/** By the name of the kind. */
export const RECIPES: Record<string, Recipe> = {
  action: single('action', ['event'], action),
  cohort: single('cohort', [], cohort),
  dashboard: single('dashboard', ['insight'], dashboard),
  insight: single('insight', ['type', 'event'], insightBody),
  flag: single('flag', [], flag),
  experiment: paired('experiment', 'flag', ['event'], experiment, experimentFlag),
  event: single('event', [], event),
  alert: paired('alert', 'insight', [], alert, insightBody),
  annotation: single('annotation', ['insight'], annotation),
};
