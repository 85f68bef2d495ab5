// One tree for YAML and JSON, with what it takes to point at a value and to edit it in place.
import type { JsonObject, Path } from '../support/json.js';

interface Located {
  start: number;
  end: number;
  anchor?: string;
}

export interface ScalarNode extends Located {
  type: 'scalar';
  style: 'plain' | 'single' | 'double' | 'block';
  value: string | number | boolean | null;
}

export interface AliasNode extends Located {
  type: 'alias';
  name: string;
  target: ScalarNode | CollectionNode;
}

export interface CollectionNode extends Located {
  type: 'map' | 'list';
  /** Written in brackets, as all JSON is. */
  flow: boolean;
  members: Member[];
}

export type SyntaxNode = ScalarNode | AliasNode | CollectionNode;

/** An entry of a map or an item of a list. */
export interface Member {
  /** Where its key or dash begins. */
  start: number;
  /** Just after its colon or dash. Some rare YAML, such as `{ key }`, has neither. */
  valueStart?: number;
  /** In a list, the index. */
  key: string;
  /** YAML's `<<`. */
  isMerge?: boolean;
  node: SyntaxNode;
}

/** Something wrong at an offset of the text. */
export interface Fault {
  offset: number;
  message: string;
  hint: string;
}

/** `root` is absent if the text is empty or cannot be parsed. */
export interface ParsedText {
  root?: SyntaxNode;
  faults: Fault[];
}

export function resolved(node: SyntaxNode): ScalarNode | CollectionNode {
  return node.type === 'alias' ? node.target : node;
}

/** What a merge key's value names: one map or a list of them. */
export function mergeSources(merge: Member): (ScalarNode | CollectionNode)[] {
  const node = resolved(merge.node);
  return node.type === 'list' ? node.members.map((item) => resolved(item.node)) : [node];
}

const membersByKey = new WeakMap<CollectionNode, Map<string, Member>>();

/** A collection's members with merge keys expanded. Its own keys win, then those of the earlier source. */
export function membersOf(node: CollectionNode): ReadonlyMap<string, Member> {
  let members = membersByKey.get(node);
  if (members) return members;
  membersByKey.set(node, (members = new Map<string, Member>()));
  for (const member of node.members) {
    if (!member.isMerge) members.set(member.key, member);
    for (const source of member.isMerge ? mergeSources(member) : []) {
      if (source.type !== 'map') continue;
      for (const [key, inherited] of membersOf(source)) if (!members.has(key)) members.set(key, inherited);
    }
  }
  return members;
}

/** The plain value. Each alias gives a copy of its own. */
export function valueOf(node: SyntaxNode): unknown {
  const target = resolved(node);
  if (target.type === 'scalar') return target.value;
  if (target.type === 'list') return target.members.map((item) => valueOf(item.node));
  const object: JsonObject = {};
  for (const [key, member] of membersOf(target)) object[key] = valueOf(member.node);
  return object;
}

/** The members met along `path`, as far as it exists. */
export function membersAlong(root: SyntaxNode, path: Path): Member[] {
  const members: Member[] = [];
  for (const step of path) {
    const parent = resolved(members.at(-1)?.node ?? root);
    const member = parent.type === 'scalar' ? undefined : membersOf(parent).get(String(step));
    if (!member) break;
    members.push(member);
  }
  return members;
}
