import * as z from 'zod';
import { PERIODS, RETENTION_TYPES } from '../vocabulary.js';
import { breakdown, byGroup, scope } from './common.js';
import { flag, plain, positive, worded } from './field.js';
import { retentionEntity } from './series.js';

export const retention = {
  start: retentionEntity('targetEntity', 'What puts a person in a cohort.'),
  returning: retentionEntity('returningEntity', 'What counts as coming back.'),
  period: worded('retentionFilter.period', PERIODS, 'The length of a period.', { default: 'day', sent: true }),
  periods: plain('retentionFilter.totalIntervals', positive, 'How many periods to follow, counting the first.', {
    default: 8,
    sent: true,
  }),
  type: worded('retentionFilter.retentionType', RETENTION_TYPES, 'Which start events put a person in a cohort.', {
    default: 'recurring',
  }),
  cumulative: flag('retentionFilter.cumulative', 'Count a return in that period or any later one.'),
  minimum_occurrences: plain('retentionFilter.minimumOccurrences', positive, 'How many events make a return.', {
    default: 1,
  }),
  relative_to: plain(
    'retentionFilter.retentionReference',
    z.enum(['total', 'previous']),
    'Rates are of the whole cohort, or of the previous period.',
    { default: 'total' },
  ),
  mean: plain('retentionFilter.meanRetentionCalculation', z.enum(['simple', 'weighted', 'none']), 'The row of means.'),
  ...scope,
  ...breakdown,
  group_type_index: byGroup,
};
