export const editCases: [name: string, before: string, change: (value) => unknown, after: string][] = [
  [
    'keeps quotes, and adds them only where needed',
    `a: 'x' # one\nb: "x"\nc: x\nd: x\ne: [x, 'y']\n`,
    (value) => Object.assign(value, { a: "it's", b: 'y', c: 'y z', d: '12', e: ['a, b', 'z'] }),
    `a: 'it''s' # one\nb: "y"\nc: y z\nd: "12"\ne: ["a, b", 'z']\n`,
  ],
  [
    'moves an item with its comments',
    'tiles:\n  # First\n  - insight: a # big\n\n  # Second\n  - insight: b\n    # color: red\n\n  - text: c\nname: A\n',
    ({ tiles }) => tiles.push(tiles.shift()),
    'tiles:\n  # Second\n  - insight: b\n    # color: red\n\n  - text: c\n\n  # First\n  - insight: a # big\nname: A\n',
  ],
  [
    'moves an item that also changed',
    'tiles:\n- { insight: a, color: red } # A\n- { insight: b } # B\n',
    (value) => (value.tiles = [{ insight: 'b' }, { text: '# Hi\nthere' }, { insight: 'a', color: 'blue' }]),
    'tiles:\n- { insight: b } # B\n- text: |-\n    # Hi\n    there\n- { insight: a, color: blue } # A\n',
  ],
  [
    'keeps the comments above what it removes',
    'a: 1\n# About b\nb: 2 # two\nc:\n  # One\n  - x\n  # Two\n  - y\n',
    (value) => Object.assign(value, { b: undefined, c: [] }),
    'a: 1\n# About b\nc: []  # One\n# Two\n',
  ],
  [
    "removes the key on a dash's line",
    'events:\n  - math: sum\n    event: paid\n',
    ({ events }) => delete events[0].math,
    'events:\n  - event: paid\n',
  ],
  [
    "adds nested values in the file's indentation",
    'tiles:\n    - insight: a\nfilters: # none yet\n',
    (value) => (value.filters = { properties: [{ key: 'plan', value: ['pro'] }] }),
    'tiles:\n    - insight: a\nfilters: # none yet\n    properties:\n        - { key: plan, value: [pro] }\n',
  ],
  [
    'changes one line of a block of text',
    'sql: | # slow\r\n    SELECT 1\r\n    FROM events\r\n\r\nname: A\r\n',
    (value) => (value.sql = 'SELECT 2\nFROM events\n'),
    'sql: | # slow\r\n    SELECT 2\r\n    FROM events\r\n\r\nname: A\r\n',
  ],
  [
    'does not let a new block of text swallow a comment',
    'a: x\n    # deep\nb: 1\n',
    (value) => (value.a = 'x\ny'),
    'a: "x\\ny"\n    # deep\nb: 1\n',
  ],
  [
    'changes one user of an alias',
    'a: &f { x: 1 }\nb: *f\nc: *f\n',
    (value) => (value.b.x = 2),
    'a: &f { x: 1 }\nb: { x: 2 }\nc: *f\n',
  ],
  [
    'changes an anchored value, and only the aliases that should follow',
    'a: &n 1\nb: *n\nc: *n\n',
    (value) => Object.assign(value, { a: 2, c: 2 }),
    'a: &n 2\nb: 1\nc: *n\n',
  ],
  [
    'overrides a merged key, and unfolds a merge to drop one',
    'a: &base { x: 1, z: 2 }\nb:\n  <<: *base\nc:\n  <<: *base\n',
    (value) => Object.assign(value, { b: { x: 1, z: 3 }, c: { x: 1 } }),
    'a: &base { x: 1, z: 2 }\nb:\n  <<: *base\n  z: 3\nc:\n  x: 1\n',
  ],
  [
    'edits JSON with comments',
    '{\n  "tiles": [\n    // A\n    { "insight": "a" }, // big\n    { "insight": "b" }\n  ],\n  "tags": ["x", "y"]\n}\n',
    (value) => Object.assign(value, { tiles: value.tiles.reverse(), tags: ['y', 'z'], filters: { all: [{ a: 1 }] } }),
    '{\n  "tiles": [\n    { "insight": "b" },\n    // A\n    { "insight": "a" } // big\n  ],\n  "tags": ["y", "z"],\n' +
      '  "filters": {\n    "all": [\n      { "a": 1 }\n    ]\n  }\n}\n',
  ],
];
