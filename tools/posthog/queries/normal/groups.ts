import { isList, isObject, type JsonObject } from '../../support/json.js';

export interface Group extends JsonObject {
  type: 'AND' | 'OR';
  values: unknown[];
}

export function isGroup(value: unknown): value is Group {
  return isObject(value) && (value.type === 'AND' || value.type === 'OR') && isList(value.values);
}

/** A group without needless nesting: no group of one, and none directly inside another of its own type. */
export function flattened(type: Group['type'], members: unknown[]): Group {
  const values = members.flatMap((member) => {
    const dissolves = isGroup(member) && (member.type === type || member.values.length === 1);
    return dissolves ? member.values : [member];
  });
  const [only] = values;
  if (values.length > 1) return { type, values };
  return isGroup(only) ? only : { type: 'AND', values };
}

/** Flattens at every depth. The members themselves are left as they are. */
export function deepFlattened(group: Group): Group {
  return flattened(
    group.type,
    group.values.map((member) => (isGroup(member) ? deepFlattened(member) : member)),
  );
}

/** The way PostHog wants groups: at least two levels, and no level that mixes groups with conditions. */
export function layered(group: Group, outer: Group['type']): Group {
  return group.values.some(isGroup) ? unmixed(group) : { type: outer, values: [group] };
}

function unmixed(group: Group): Group {
  if (!group.values.some(isGroup)) return group;
  const values: Group[] = [];
  let run: Group | undefined;
  for (const member of group.values) {
    if (isGroup(member)) {
      values.push(unmixed(member));
      run = undefined;
    } else if (run) run.values.push(member);
    else values.push((run = { type: group.type, values: [member] }));
  }
  return { type: group.type, values };
}
