import { isEmpty, isList, isObject, valueAt, type JsonObject } from '../../../support/json.js';
import { invalid } from '../../http/errors.js';
import type { Call } from '../../http/route.js';
import type { Alert } from '../../store/product-rows.js';
import type { Insight } from '../../store/rows.js';
import { createdView, userView } from '../common.js';

const TOTALS = ['BoldNumber', 'ActionsTable', 'ActionsPie', 'ActionsBarValue', 'WorldMap'];

/** The query, if the insight can carry alerts. */
function trendsOf(insight: Insight | undefined): JsonObject | undefined {
  const source = insight?.query?.source ?? insight?.query;
  return !insight?.deleted && isObject(source) && source.kind === 'TrendsQuery' ? source : undefined;
}

export function alertsOn({ project }: Call, insight: Insight): Alert[] {
  return [...project.alerts.values()].filter((alert) => alert.insight === insight.id);
}

/** Deleting an insight, or giving it another kind of query, destroys its alerts for good. */
export function dropUnfitAlerts(call: Call, insight: Insight): void {
  if (!trendsOf(insight)) for (const { id } of alertsOn(call, insight)) call.project.alerts.delete(id);
}

export function alertView(call: Call, alert: Alert): JsonObject {
  const { id, short_id, name, derived_name, query } = call.project.insights.get(alert.insight) ?? {};
  return {
    ...alert,
    ...createdView(call, alert),
    insight: { id, short_id, name, derived_name, query },
    subscribed_users: alert.subscribed_users.map((user) => userView(call, user)),
    checks: [],
    last_checked_at: null,
    last_notified_at: null,
    next_check_at: null,
  };
}

function lineCount(query: JsonObject): number {
  const { formulaNodes, formulas, formula } = isObject(query.trendsFilter) ? query.trendsFilter : {};
  const lines = [formulaNodes, formulas, formula ? [formula] : [], query.series].find((list) => !isEmpty(list));
  return isList(lines) ? lines.length : 0;
}

export function checkAlert(call: Call, alert: Alert): void {
  const query = trendsOf(call.project.insights.get(alert.insight));
  if (!query) throw invalid('Alerts need a trends insight that exists.', 'insight');
  const stranger = alert.subscribed_users.find((id) => !call.world.users.has(id));
  if (stranger !== undefined) {
    throw invalid(`Invalid pk "${stranger}" - object does not exist.`, 'subscribed_users', 'does_not_exist');
  }
  const condition = String(alert.condition?.type);
  if (!['absolute_value', 'relative_increase', 'relative_decrease'].includes(condition)) {
    throw invalid('Alert has an invalid condition.', 'condition');
  }
  const { type, series_index: index, check_ongoing_interval, ...extra } = alert.config ?? {};
  if (type !== 'TrendsAlertConfig' || !isEmpty(extra)) throw invalid('Unsupported alert config.', 'config');
  if (typeof index !== 'number' || !Number.isInteger(index) || index < 0 || index >= lineCount(query)) {
    throw invalid(`series_index must be from 0 to ${lineCount(query) - 1}.`, 'config');
  }
  if (condition !== 'absolute_value' && TOTALS.includes(String(valueAt(query, ['trendsFilter', 'display'])))) {
    throw invalid('A relative condition needs a time series.', 'condition');
  }
  if (alert.detector_config) return;
  const problem = thresholdProblem(alert.threshold?.configuration ?? {}, condition, check_ongoing_interval === true);
  if (problem) throw invalid(problem, 'threshold');
}

function thresholdProblem({ type, bounds }: JsonObject, condition: string, ongoing: boolean): string | undefined {
  const { lower, upper, ...extra } = isObject(bounds) ? bounds : {};
  const given = [lower, upper].filter((bound) => bound != null);
  if (type !== 'absolute' && type !== 'percentage') return 'The threshold must be absolute or percentage.';
  if (given.length === 0 || !isEmpty(extra) || given.some((bound) => typeof bound !== 'number')) {
    return 'A lower or an upper bound is needed, as a number.';
  }
  if (given.length === 2 && Number(lower) > Number(upper)) return 'The lower bound must not be above the upper.';
  if (condition === 'absolute_value' && type !== 'absolute') return 'absolute_value needs an absolute threshold.';
  const needsUpper = ongoing && condition !== 'relative_decrease';
  return needsUpper && upper == null ? 'check_ongoing_interval needs an upper bound.' : undefined;
}
