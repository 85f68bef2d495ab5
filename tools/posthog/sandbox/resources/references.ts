import { isList, isObject, type JsonObject } from '../../support/json.js';

/** Every object in a tree, outermost first. */
export function* nodesOf(value: unknown): Generator<JsonObject> {
  if (isObject(value)) yield value;
  if (isObject(value) || isList(value)) for (const item of Object.values(value)) yield* nodesOf(item);
}

/** The cohorts that a query or a set of filters names, in a filter or a breakdown. Ids may be stored as text. */
export function cohortIdsIn(value: unknown): number[] {
  return [...nodesOf(value)]
    .flatMap((node) => {
      if (node.type === 'cohort') return [node.value ?? node.property];
      return node.breakdown_type === 'cohort' ? [node.breakdown].flat() : [];
    })
    .map(Number)
    .filter((id) => id > 0);
}

export function actionIdsIn(value: unknown): number[] {
  return [...nodesOf(value)]
    .flatMap((node) => [
      node.actionId,
      (node.kind === 'ActionsNode' || node.type === 'actions') && node.id,
      node.event_type === 'actions' && node.key,
      node.seq_event_type === 'actions' && node.seq_event,
    ])
    .map(Number)
    .filter((id) => id > 0);
}
