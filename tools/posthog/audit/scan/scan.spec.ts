import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { plain } from '../../render/terminal.js';
import { UserError } from '../../support/errors.js';
import { scan } from './index.js';
import { scanAsMarkdown, scanAsText } from './render.js';
import { folderWith, found, scanned } from './testing/fixture.js';

const SDK = "import posthog from 'posthog-js';\n";
const sends = (name) => `${SDK}posthog.capture('${name}');`;

describe('files', () => {
  const files = {
    '.gitignore': 'generated/\n',
    'src/app.ts': sends('kept'),
    'src/pages/build/index.ts': sends('page_called_build'),
    'src/legacy/old.ts': sends('legacy'),
    ...Object.fromEntries(
      [
        'generated/a.ts',
        'dist/a.js',
        'src/a.test.ts',
        'src/a.stories.tsx',
        'src/__tests__/a.ts',
        '.next/a.js',
        'node_modules/a/a.js',
      ].map((file) => [file, sends('skipped')]),
    ),
  };

  it('skips tests, stories, build output and what is ignored, with git or without', async () => {
    const root = folderWith(files);
    const names = async (options) => (await scan(root, options)).events.map(({ name }) => name).join(' ');
    assert.equal(await names({}), 'kept legacy page_called_build');
    execFileSync('git', ['init', '-q'], { cwd: root });
    assert.equal(await names({}), 'kept legacy page_called_build');
    assert.equal(await names({ ignore: ['legacy', './src/pages/**/*.ts'] }), 'kept');
  });

  it('warns of a huge, binary, minified or unparsable file, and goes on', async () => {
    const root = folderWith({
      'big.ts': `${sends('big')}${' '.repeat(1_000_001)}`,
      'binary.ts': Buffer.from([1, 0, 2]),
      'bundle.js': `${'a();'.repeat(9000)}`,
      'broken.ts': `posthog.capture ${') } ] class ( = '.repeat(20)}`,
      'deep.ts': `${sends('deep')} const a = ${'['.repeat(3000)}${']'.repeat(3000)};`,
      'wide.cs': Buffer.from('\uFEFFclass A { void F() { posthog.Capture("u", "utf16"); } }', 'utf16le'),
    });
    execFileSync('git', ['init', '-q'], { cwd: root });
    symlinkSync('nowhere.ts', join(root, 'dangling.ts'));
    const { events, warnings } = await scan(root);
    assert.deepEqual(
      events.map(({ name }) => name),
      ['deep', 'utf16'],
    );
    assert.deepEqual(
      warnings.map(({ file }) => file),
      ['big.ts', 'binary.ts', 'broken.ts', 'bundle.js'],
    );
  });

  it('scans one file, and refuses a path that is not there', async () => {
    const root = folderWith(files);
    assert.equal((await scan(join(root, 'src/app.ts'))).events[0].sites[0].file, 'app.ts');
    await assert.rejects(
      scan(join(root, 'scr')),
      (error) => error instanceof UserError && /scr: there is no such/.test(error.message),
    );
  });
});

describe('sites', () => {
  it('gives the place where the name is chosen, and every area', async () => {
    const result = await scanned({
      'web/package.json': '{ "name": "@shop/web", "dependencies": { "next": "15" } }',
      'web/src/lib/track.ts': `${SDK}export const track = (name, props) => posthog.capture(name, props);`,
      'web/src/app/(shop)/orders/[id]/page.tsx': `import { track } from '../../../../lib/track';\nfunction Order() {\n  /* é😀 */ track('paid', { sum });\n}`,
      'api/src/main/java/com/shop/billing/A.java': 'class A {}',
      'api/src/main/java/com/shop/mail/B.java': 'class B {}',
      'api/pom.xml': '',
    });
    assert.deepEqual(result.events[0].sites, [
      {
        file: 'web/src/app/(shop)/orders/[id]/page.tsx',
        line: 3,
        column: 13,
        sdk: 'posthog',
        language: 'typescript',
        package: '@shop/web',
        area: 'web/src/app/(shop)/orders',
        route: '/orders/[id]',
        function: 'Order',
        properties: ['sum'],
        properties_complete: true,
        server: false,
        person: true,
      },
    ]);
    assert.deepEqual(
      result.areas.map(({ name, package: owner, files }) => `${name} ${owner} ${files}`),
      [
        'api/src/main/java/com/shop/billing api 1',
        'api/src/main/java/com/shop/mail api 1',
        'web/src/app/(shop)/orders @shop/web 1',
        'web/src/lib @shop/web 1',
      ],
    );
  });

  it('looks for areas inside a folder that holds most of the code', async () => {
    const files = Array.from({ length: 42 }, (_, at) => [
      `Shop/${at % 2 ? 'Cart' : 'Search'}/${at}.swift`,
      'let a = 1',
    ]);
    const { areas } = await scanned({ ...Object.fromEntries(files), 'Widget/Views/a.swift': 'let a = 1' });
    assert.deepEqual(
      areas.map(({ name }) => name),
      ['Shop/Cart', 'Shop/Search', 'Widget'],
    );
  });

  it('finds routes in handlers, decorators and file names', async () => {
    const { events } = await scanned({
      'package.json': '{ "dependencies": { "@sveltejs/kit": "2" } }',
      'a.js': `${SDK}app.post('/a/:id', auth, () => posthog.capture('a'));`,
      'b.py': 'import posthog\n@router.get("/b")\ndef view():\n  posthog.capture("b")',
      'c.ts': `${SDK}@Controller('c')\nexport class C {\n @Post('new')\n add() { posthog.capture('c'); } }`,
      'src/routes/(app)/d/+page.ts': sends('d'),
      'src/pages/e.ts': sends('e'),
    });
    assert.deepEqual(
      events.map(({ sites }) => sites[0].route),
      ['/a/:id', '/b', '/c/new', '/d', undefined],
    );
  });

  it('tells server events with a person from those without', async () => {
    const { events } = await scanned({
      'a.ts': `import { PostHog } from 'posthog-node';
        const client = new PostHog('k');
        const send = (event, distinctId) => client.capture({ event, distinctId });
        send('a', user.id);
        send('b');`,
    });
    assert.deepEqual(
      events.map(({ sites: [site] }) => [site.server, site.person]),
      [
        [true, true],
        [true, false],
      ],
    );
  });
});

it('takes wrappers from the config', async () => {
  const files = {
    'a.ts': "bus.emit('paid'); other.emit('no'); gate({ key: 'beta' }); bus.emit(name);",
    'b.py': 'def mine(n):\n  report(user, n)\nmine("deep")',
  };
  const wrappers = [
    { call: 'bus.emit' },
    { call: 'gate', kind: 'flag', argument: 'key' },
    { call: 'report', argument: 1, sdk: 'rudder' },
  ];
  assert.equal(await found(files, { wrappers }), 'rudder:deep{…} paid{…} flag:beta ?event:*');
  assert.equal(await found(files), '');
});

describe('output', () => {
  const files = {
    'a.ts': `${SDK}function pay() {\n  posthog.capture('a|*b*\\u001b[31m', { sum, ...rest });\n  posthog.capture(\`step_\${n}\`);\n}\nposthog.isFeatureEnabled('beta');`,
  };

  it('as text', async () => {
    const lines = [
      'Events',
      '  a|*b*\\u001b[31m',
      '    a.ts:3  in pay { sum, … }',
      '',
      'Flags',
      '  beta',
      '    a.ts:6',
      '',
      'Named only at run time',
      '  event step_*',
      '    a.ts:4  in pay',
      '',
      '1 event, 1 flag and 1 dynamic call in 1 source file',
    ];
    assert.equal(scanAsText(await scanned(files), plain), lines.join('\n'));
  });

  it('as Markdown, in which a name stays text', async () => {
    const row = String.raw`| a\|\*b\*\\u001b\[31m | a.ts:3 | shop | . |  | pay | posthog | sum, … |`;
    assert.ok(
      scanAsMarkdown(await scanned(files))
        .split('\n')
        .includes(row),
    );
  });
});
