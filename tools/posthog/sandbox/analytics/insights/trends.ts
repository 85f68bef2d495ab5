import type { JsonObject } from '../../../support/json.js';
import { invalid, refuseKeys, unsupported } from '../errors.js';
import { findAction, type Matcher, matcherOf } from '../matching/entities.js';
import { scopeTest } from '../matching/filters.js';
import type { Entity, Query, TrendsFilter } from '../nodes.js';
import { Buckets } from '../time/buckets.js';
import { eventSpan, periods } from '../time/date-range.js';
import type { Computed, Scene } from '../scene.js';
import { type Breakdown, breakdownOf, cohortValue, NONE, type Parts, slice } from './breakdowns.js';
import { compileFormula } from './formula.js';
import { type Frame, type Line, linesOf, ordered, totalOf } from './trend-lines.js';

const TOTAL_VALUES = ['BoldNumber', 'ActionsTable', 'ActionsPie', 'ActionsBarValue', 'WorldMap'];
const TIME_SERIES = /^(Auto|Actions(LineGraph|LineGraphCumulative|AreaGraph|Bar|StackedBar|UnstackedBar))$/;

export interface Series {
  entity: Entity;
  order: number;
  matcher: Matcher;
}

export function trends(scene: Scene, query: Query): Computed {
  const display = query.trendsFilter?.display ?? 'ActionsLineGraph';
  const isTotal = TOTAL_VALUES.includes(display);
  if (!isTotal && !TIME_SERIES.test(display)) throw unsupported(`the display ${display}`);
  refuseKeys(query.trendsFilter, ['hideWeekends']);
  const interval = query.interval ?? 'day';
  const breakdown = display === 'BoldNumber' ? undefined : breakdownOf(scene, query.breakdownFilter);
  const inScope = scopeTest(scene, query);
  const allSeries = seriesOf(scene, query);
  const formulas = formulasOf(query.trendsFilter);
  const compared = periods(scene, query, interval);
  let hasMore = false;

  const results = compared.flatMap(({ span, marks }) => {
    const buckets = isTotal ? undefined : new Buckets(scene.calendar, span, interval);
    const read = eventSpan(scene, query.dateRange, interval, span);
    const frame: Frame = { scene, query, interval, span: read, buckets, breakdown, inScope };
    const axis = buckets?.axis();
    const measured = allSeries.map((series) => ({ series, ...linesOf(frame, series.entity, series.matcher) }));
    hasMore ||= measured.some((one) => one.hasMore);

    const item = (line: Line, head: JsonObject): JsonObject => ({
      ...(axis
        ? { data: line.values, count: totalOf(line), ...axis }
        : { data: formulas.length ? null : [], days: [], count: 0, aggregated_value: line.values[0] }),
      ...head,
      ...(breakdown && { breakdown_value: breakdownValue(breakdown, line.parts) }),
      ...marks,
      filter: {},
    });
    if (formulas.length) {
      const lines = measured.map((one) => one.lines);
      return formulas.flatMap(({ formula, custom_name }, order) => {
        const label = custom_name || `Formula (${formula})`;
        return applyFormula(formula, lines).map((line) => item(line, { label, order, action: null }));
      });
    }
    return measured.flatMap(({ series, lines }) =>
      lines.map((line) => {
        const label = labelOf(series, breakdown, line.parts, allSeries.length);
        const last = display === 'ActionsLineGraphCumulative' && { count: line.values.at(-1) ?? 0 };
        return item(line, { label, order: series.order, action: actionOf(series), ...last });
      }),
    );
  });
  return { response: { results, hasMore, error: '' }, span: compared[0]?.span };
}

/** A series whose action is gone vanishes from the result. */
export function seriesOf(scene: Scene, query: Query): Series[] {
  if (!query.series?.length) throw invalid('The query needs at least one series.');
  return query.series.flatMap((entity, order) =>
    entity.kind === 'ActionsNode' && !findAction(scene, entity.id)
      ? []
      : [{ entity, order, matcher: matcherOf(scene, entity) }],
  );
}

/** PostHog calls it `events` even for an action. */
export function actionOf({ entity, order, matcher }: Series): JsonObject {
  return {
    id: entity.kind === 'ActionsNode' ? Number(entity.id) : (entity.event ?? null),
    type: 'events',
    order,
    name: matcher.name,
    custom_name: entity.custom_name ?? null,
    math: entity.math ?? null,
    math_property: entity.math_property ?? null,
    math_hogql: entity.math_hogql ?? null,
    math_group_type_index: entity.math_group_type_index ?? null,
    properties: entity.properties ?? {},
  };
}

function formulasOf(filter: TrendsFilter | null | undefined): NonNullable<TrendsFilter['formulaNodes']> {
  if (filter?.formulaNodes?.length) return filter.formulaNodes;
  if (filter?.formulas?.length) return filter.formulas.map((formula) => ({ formula }));
  return filter?.formula ? [{ formula: filter.formula }] : [];
}

/** A series that lacks a breakdown value counts as zero for it. */
function applyFormula(text: string, linesBySeries: Line[][]): Line[] {
  const formula = compileFormula(text, linesBySeries.length);
  const slices = slice(linesBySeries.flat(), (line) => [line.parts]);
  return ordered(
    slices.map(({ parts, items }) => {
      const operands = linesBySeries.map((lines) => items.find((line) => lines.includes(line))?.values);
      const points = items[0]?.values ?? [];
      return { parts, values: points.map((_, index) => formula(operands.map((values) => values?.[index] ?? 0))) };
    }),
  );
}

function breakdownValue(breakdown: Breakdown, parts: Parts): unknown {
  if (breakdown.cohortNames) return cohortValue(parts);
  const values = parts.map((part) => part || NONE);
  return breakdown.isMultiple || values.length > 1 ? values : values[0];
}

function labelOf(series: Series, breakdown: Breakdown | undefined, parts: Parts, seriesCount: number): string {
  if (!breakdown) return series.matcher.name;
  const value = breakdown.cohortNames?.get(parts[0] ?? '') ?? parts.map((part) => part || NONE).join('::');
  return seriesCount > 1 ? `${series.matcher.name} - ${value}` : value;
}
