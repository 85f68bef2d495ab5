import { createHash, randomUUID } from 'node:crypto';
import { canonical, type JsonObject } from '../../../support/json.js';
import { invalid } from '../../http/errors.js';
import type { Call } from '../../http/route.js';
import { experimentMetric, exposureCriteria } from '../../schema/experiments.js';
import { problemsWith } from '../../schema/index.js';
import type { Experiment } from '../../store/product-rows.js';
import { actionIdsIn, nodesOf } from '../references.js';

const LISTS = [
  ['metrics', 'primary_metrics_ordered_uuids'],
  ['metrics_secondary', 'secondary_metrics_ordered_uuids'],
] as const;

function eventsIn(value: unknown): string[] {
  return [...nodesOf(value)].flatMap((node) =>
    node.kind === 'EventsNode' && node.event ? [node.event as string] : [],
  );
}

function checkActions(call: Call, value: unknown, attr: string): void {
  const missing = actionIdsIn(value).find((id) => call.project.actions.get(id)?.deleted ?? true);
  if (missing !== undefined) throw invalid(`Action with ID ${missing} was not found or is deleted.`, attr);
}

export function checkMeasures(call: Call, sent: Partial<Experiment>, existing?: Experiment): void {
  if (sent.exposure_criteria) {
    const schema = call.server === 'newer' ? exposureCriteria.strict() : exposureCriteria;
    const [problem] = problemsWith(schema, sent.exposure_criteria);
    if (problem) throw invalid(`Invalid exposure criteria: ${problem}`, 'exposure_criteria');
    checkActions(call, sent.exposure_criteria, 'exposure_criteria');
  }
  const known = new Set([...call.project.eventDefinitions.values()].map(({ name }) => name));
  if (call.server === 'newer') for (const name of eventsIn(existing)) known.add(name);
  for (const [list] of LISTS) {
    const [problem] = (sent[list] ?? []).flatMap((metric) => problemsWith(experimentMetric, metric));
    if (problem) throw invalid(`Invalid metric: ${problem}`, list);
    checkActions(call, sent[list], list);
    const unknown =
      call.body.allow_unknown_events === true ? [] : eventsIn(sent[list]).filter((name) => !known.has(name));
    if (unknown.length > 0) {
      throw invalid(`Event(s) not found in this project: ${unknown.join(', ')}. Or set allow_unknown_events.`, list);
    }
  }
}

/** Gives each metric a uuid unless it has its own, and a new fingerprint, and keeps the orderings in step. */
export function settleMetrics(experiment: Experiment): void {
  const taken = new Set<string>();
  for (const [list, ordering] of LISTS) {
    const metrics = experiment[list].map(({ uuid: given, fingerprint, ...metric }) => {
      const uuid = typeof given === 'string' && given && !taken.has(given) ? given : randomUUID();
      taken.add(uuid);
      const inputs = canonical([metric, experiment.start_date, experiment.stats_config, experiment.exposure_criteria]);
      return { ...metric, uuid, fingerprint: createHash('sha256').update(inputs).digest('hex') };
    });
    const uuids = metrics.map(({ uuid }) => uuid);
    experiment[list] = metrics;
    experiment[ordering] = [
      ...new Set([...(experiment[ordering] ?? []).filter((uuid) => uuids.includes(uuid)), ...uuids]),
    ];
  }
}

/** Reads bring the names of actions up to date. */
export function metricsView(call: Call, stored: JsonObject[]): JsonObject[] {
  const metrics = structuredClone(stored);
  for (const node of nodesOf(metrics)) {
    if (node.kind === 'ActionsNode') node.name = call.project.actions.get(Number(node.id))?.name ?? node.name;
  }
  return metrics;
}
