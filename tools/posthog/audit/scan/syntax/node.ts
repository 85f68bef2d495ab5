import type { Tree } from 'web-tree-sitter';

/** A named node, copied out of the parser's memory so that the tree can be freed at once. */
export class Node {
  readonly children: Node[] = [];

  constructor(
    readonly type: string,
    readonly role: string | null,
    readonly start: number,
    readonly end: number,
    readonly source: string,
  ) {}

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get first(): Node | undefined {
    return this.children[0];
  }

  get last(): Node | undefined {
    return this.children.at(-1);
  }

  /** The first child that has one of these field names or types, tried in the order given. */
  get(...keys: string[]): Node | undefined {
    for (const key of keys) {
      const child = this.children.find((node) => node.role === key) ?? this.children.find((node) => node.type === key);
      if (child) return child;
    }
    return undefined;
  }

  /** Every child that has one of these field names or types. */
  all(...keys: string[]): Node[] {
    return this.children.filter((node) => keys.includes(node.type) || (node.role !== null && keys.includes(node.role)));
  }

  /** The children that `all` would leave out. */
  except(...keys: string[]): Node[] {
    const unwanted = this.all(...keys);
    return this.children.filter((node) => !unwanted.includes(node));
  }

  /** The text between the first two children. */
  get operator(): string {
    const between = this.source.slice(this.first?.end, this.children[1]?.start ?? this.end);
    return between.replace(/\/\*[^]*?\*\/|(\/\/|#\s).*/g, '').trim();
  }
}

/** Deeper nodes are dropped, so that generated code cannot overflow the stack. */
const DEEPEST = 400;

/** Not asking these for children saves a call into the parser for about half of all nodes. */
const LEAVES = new Set([
  'identifier',
  'simple_identifier',
  'type_identifier',
  'property_identifier',
  'field_identifier',
  'string_fragment',
]);

export function copyTree(tree: Tree, source: string): Node {
  const { types, fields } = tree.language;
  const cursor = tree.walk();
  const copy = (parent: Node, depth: number): void => {
    if (depth > DEEPEST || !cursor.gotoFirstChild()) return;
    do {
      if (!cursor.nodeIsNamed) continue;
      const type = types[cursor.nodeTypeId] ?? cursor.nodeType;
      if (type.endsWith('comment') || type === 'jsx_text') continue;
      const node = new Node(type, fields[cursor.currentFieldId] ?? null, cursor.startIndex, cursor.endIndex, source);
      parent.children.push(node);
      if (!LEAVES.has(type)) copy(node, depth + 1);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  };
  try {
    const root = new Node('root', null, 0, source.length, source);
    copy(root, 0);
    return root;
  } finally {
    cursor.delete();
  }
}
