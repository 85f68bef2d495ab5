import { type Request, titleOf, yaml } from './template.js';

type Events = Request['events'];

const series = (events: string[]): string => events.map((event) => yaml`  - event: ${event}\n`).join('');

export interface InsightType {
  /** The most events that it can start with. */
  events: number;
  body(events: Events): string;
}

/** What follows the kind and the name in each type of insight. */
export const INSIGHT_TYPES: Record<string, InsightType> = {
  trends: {
    events: Infinity,
    body: (events) => `# One line each. With "math: dau" it counts people rather than events.
events:
${series(events)}interval: day # or minute, hour, week, month
date_from: -30d
# breakdown: $browser
`,
  },
  funnel: {
    events: Infinity,
    body: (events) => `# In order. A step can have a name and property filters.
steps:
${series(events.length > 1 ? events : [...events, ...events])}window_minutes: 60 # from the first step to the last
date_from: -30d
`,
  },
  retention: {
    events: 2,
    body: ([start, returning = start]) => yaml`# Of those who did the one, how many came back to do the other.
start: ${start}
returning: ${returning}
period: week
date_from: -8w
`,
  },
  lifecycle: {
    events: 1,
    body: (events) => `# Splits those who did this into new, returning, resurrecting and dormant.
events:
${series(events)}interval: week
date_from: -90d
`,
  },
  stickiness: {
    events: Infinity,
    body: (events) => `# On how many days of the period people did this.
events:
${series(events)}date_from: -30d
`,
  },
  paths: {
    events: 0,
    body: () => `# The ways that people take from page to page.
include: [$pageview]
step_limit: 5
# start: /pricing
`,
  },
  sql: {
    events: 0,
    body: () => `# HogQL, whose syntax validate checks. A long query can go in a file: "sql_file: name.sql".
sql: |
  SELECT event, count() AS total
  FROM events
  WHERE timestamp > now() - INTERVAL 7 DAY
  GROUP BY event
  ORDER BY total DESC
`,
  },
  query: {
    events: 1,
    body: ([event]) => yaml`# Any query, as PostHog stores it. A slug may stand for the id of a cohort or an action.
query:
  kind: TrendsQuery
  series:
    - { kind: EventsNode, event: ${event}, math: dau }
  dateRange: { date_from: -30d }
`,
  },
};

export function insightBody(request: Request): string {
  const { type = 'trends', events } = request;
  return yaml`kind: ${type}\nname: ${titleOf(request)}\n` + INSIGHT_TYPES[type]?.body(events);
}
