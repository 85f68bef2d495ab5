import { missing, refuseKeys, unsupported } from '../errors.js';
import type { Entity } from '../nodes.js';
import type { Action, Event, Test, Scene } from '../scene.js';
import { filterTest } from './filters.js';
import { property, toText } from './values.js';

/** A series, a funnel step or a retention event. */
export interface Matcher {
  name: string;
  /** Whether it is the right event or action, whatever the entity's own filters say. */
  isKind: Test;
  matches: Test;
}

export function findAction(scene: Scene, id: unknown): Action | undefined {
  return scene.actions.find((action) => action.id === Number(id));
}

export function matcherOf(scene: Scene, entity: Entity): Matcher {
  refuseKeys(entity, ['math_multiplier', 'math_property_revenue_currency', 'optionalInFunnel']);
  const { name, isKind } = kindOf(scene, entity);
  const passes = filterTest(scene, [...(entity.properties ?? []), ...(entity.fixedProperties ?? [])]);
  return { name, isKind, matches: (event) => isKind(event) && passes(event) };
}

function kindOf(scene: Scene, entity: Entity): Omit<Matcher, 'matches'> {
  switch (entity.kind ?? 'EventsNode') {
    case 'EventsNode':
      return {
        name: entity.event ?? 'All events',
        isKind: ({ event }) => entity.event == null || event === entity.event,
      };
    case 'ActionsNode': {
      const action = findAction(scene, entity.id);
      if (!action) throw missing('Action', entity.id);
      return { name: action.name ?? '', isKind: actionTest(scene, action) };
    }
    case 'GroupNode': {
      if (entity.operator !== 'OR') throw unsupported('a group of events joined by AND');
      const members = (entity.nodes ?? []).map((node) => matcherOf(scene, node));
      const name = members.map((member) => member.name).join(', ');
      return { name, isKind: (event) => members.some((member) => member.matches(event)) };
    }
    default:
      throw unsupported(`a series of kind ${entity.kind}`);
  }
}

/** Any one step is enough, and an action without steps matches every event. */
export function actionTest(scene: Scene, action: Action): Test {
  const steps = (action.steps ?? []).map((step): Test => {
    refuseKeys(step, ['selector', 'tag_name', 'text', 'href']);
    const operator = step.url_matching === 'exact' || step.url_matching === 'regex' ? step.url_matching : 'icontains';
    const url = step.url ? [{ key: '$current_url', operator, value: step.url }] : [];
    const passes = filterTest(scene, [...(step.properties ?? []), ...url]);
    return (event) => (!step.event || event.event === step.event) && passes(event);
  });
  return (event) => steps.length === 0 || steps.some((test) => test(event));
}

/** Whom an event is counted for. Undefined if it lacks the group or session in question. */
export type ActorOf = (event: Event) => string | undefined;

export function actorBy(key: string): ActorOf {
  return (event) => toText(property(event.properties, key)) || undefined;
}

export function personOrGroup(groupTypeIndex: number | null | undefined): ActorOf {
  return groupTypeIndex == null ? (event) => event.person.id : actorBy(`$group_${groupTypeIndex}`);
}
