import * as z from 'zod';
import { breakdownFilter } from './filters.js';
import { anyObject, each, flag, interval, node, number, oneOf, tagged, text, whole, type Shape } from './parts.js';
import { filterList } from './properties.js';
import { actionsNode, eventsNode } from './series.js';

const math = oneOf('total sum avg min max dau unique_session unique_group hogql').nullish();
const source = tagged('kind', [eventsNode.extend({ math }), actionsNode.extend({ math })]);

function metric(type: string, required: Shape, optional: Shape = {}): z.ZodObject {
  return node(
    'ExperimentMetric',
    { metric_type: oneOf(type), ...required },
    {
      ...each(text, 'name uuid fingerprint'),
      goal: oneOf('increase decrease'),
      conversion_window: whole,
      conversion_window_unit: interval,
      isSharedMetric: flag,
      sharedMetricId: number,
      response: anyObject,
      breakdownFilter,
      ...optional,
    },
  );
}

export const experimentMetric = tagged('metric_type', [
  metric('mean', { source }, { ...each(number, 'lower_bound_percentile upper_bound_percentile'), ignore_zeros: flag }),
  metric('funnel', { series: z.array(source).min(1) }, { funnel_order_type: oneOf('strict unordered ordered') }),
  metric('ratio', each(source, 'numerator denominator')),
  metric('retention', {
    ...each(source, 'start_event completion_event'),
    ...each(whole, 'retention_window_start retention_window_end'),
    retention_window_unit: interval,
    start_handling: oneOf('first_seen last_seen'),
  }),
]);

export const exposureCriteria = z.object({
  filterTestAccounts: flag.optional(),
  multiple_variant_handling: oneOf('exclude first_seen').nullish(),
  exposure_config: tagged('kind', [
    node('ExperimentEventExposureConfig', { event: text, properties: filterList }, { response: anyObject }),
    actionsNode,
  ]).nullish(),
});
