import * as z from 'zod';
import { stickinessOperator } from './filters.js';
import { funnelsQuery, insightQueries, stickinessQuery, webQueries } from './insight-queries.js';
import {
  anyObject,
  dateRange,
  each,
  flag,
  node,
  oneOf,
  record,
  runnable,
  tagged,
  text,
  texts,
  whole,
} from './parts.js';
import { actorProperties, filterList, filtersOrGroups, groupFilters, personFilters } from './properties.js';
import { eventsNode } from './series.js';

export const variables = z.record(
  text,
  record({ variableId: text, code_name: text }, { isNull: flag, value: z.unknown() }),
);

export const hogqlQuery = node(
  'HogQLQuery',
  { query: text },
  {
    ...runnable,
    ...each(text, 'name connectionId'),
    ...each(flag, 'explain sendRawQuery'),
    filters: record({}, { dateRange, filterTestAccounts: flag, properties: filterList }),
    values: anyObject,
    variables,
  },
);

const textOrNumber = z.union([text, z.number()]);
const actors = { ...runnable, includeRecordings: flag };
const atPoint = { ...actors, compare: oneOf('current previous'), day: textOrNumber, series: whole };

const insightActors = node(
  'InsightActorsQuery',
  { source: tagged('kind', insightQueries) },
  { ...atPoint, breakdown: z.union([textOrNumber, texts]), interval: whole, status: text },
);

const actorSource = tagged('kind', [
  hogqlQuery,
  insightActors,
  node('StickinessActorsQuery', { source: stickinessQuery }, { ...atPoint, operator: stickinessOperator }),
  node(
    'FunnelsActorsQuery',
    { source: funnelsQuery },
    {
      ...actors,
      funnelStep: whole,
      funnelStepBreakdown: z.union([textOrNumber, z.array(textOrNumber)]),
      funnelTrendsDropOff: flag,
      funnelTrendsEntrancePeriodStart: text,
    },
  ),
]);

const actionStep = record(
  {},
  {
    ...each(text, 'event href selector tag_name text url'),
    ...each(oneOf('contains exact regex'), 'href_matching text_matching url_matching'),
    properties: filterList,
  },
);

const paged = { ...runnable, ...each(whole, 'limit offset') };
const searched = { ...paged, search: text, ...each(texts, 'select orderBy') };

/** What a DataTableNode can show. */
export const tableQueries = [
  hogqlQuery,
  eventsNode,
  node(
    'EventsQuery',
    { select: texts },
    {
      ...paged,
      ...each(text, 'after before event personId'),
      ...each(texts, 'events orderBy where'),
      actionId: whole,
      actionSteps: z.array(actionStep),
      filterTestAccounts: flag,
      properties: filterList,
      fixedProperties: filtersOrGroups,
      source: insightActors,
    },
  ),
  node(
    'ActorsQuery',
    {},
    { ...searched, properties: actorProperties, fixedProperties: personFilters, source: actorSource },
  ),
  node(
    'PersonsNode',
    {},
    { ...paged, cohort: whole, ...each(text, 'distinctId search'), ...each(filterList, 'properties fixedProperties') },
  ),
  node('GroupsQuery', { group_type_index: whole }, { ...searched, properties: groupFilters }),
  ...webQueries,
];
