import * as z from 'zod';
import { byGroup, scope } from './common.js';
import { flag, natural, plain, positive, text } from './field.js';

const texts = z.array(text);

export const paths = {
  include: plain(
    'pathsFilter.includeEventTypes',
    z.array(z.enum(['$pageview', '$screen', 'custom_event', 'hogql'])),
    'The kinds of event that are steps. Default: all events.',
  ),
  expression: plain('pathsFilter.pathsHogQLExpression', text, 'With "hogql" included: what names a step.'),
  start: plain('pathsFilter.startPoint', text, 'Only paths from this step.'),
  end: plain('pathsFilter.endPoint', text, 'Only paths to this step.'),
  exclude: plain('pathsFilter.excludeEvents', texts, 'Steps to leave out.'),
  groupings: plain('pathsFilter.pathGroupings', texts, 'Patterns such as /docs/*, each shown as one step.'),
  clean_paths: flag('pathsFilter.pathReplacements', "Apply the project's path cleaning rules."),
  step_limit: plain('pathsFilter.stepLimit', positive, 'The most steps in a path.', { default: 5 }),
  edge_limit: plain('pathsFilter.edgeLimit', positive, 'The most links to show.', { default: 50 }),
  min_people: plain('pathsFilter.minEdgeWeight', natural, 'Hide links that fewer people took.'),
  max_people: plain('pathsFilter.maxEdgeWeight', natural, 'Hide links that more people took.'),
  ...scope,
  group_type_index: byGroup,
};
