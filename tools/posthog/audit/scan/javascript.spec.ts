import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { found, scanned } from './testing/fixture.js';

const SDK = "import posthog from 'posthog-js';\n";
const TRACK = `${SDK}export function track(name, props) { posthog.capture(name, props); }\n`;

/** Each case is a title, the code after the SDK's import, and all that is to be found. */
function cases(list) {
  for (const [title, code, expected] of list) {
    it(title, async () => assert.equal(await found({ 'app.tsx': SDK + code }), expected));
  }
}

describe('what is a call', () => {
  cases([
    [
      'not a comment, a string or page text',
      `// posthog.capture('a')\nconst s = "posthog.capture('b')";\n<pre>posthog.capture('c')</pre>; posthog?.capture?.('d');`,
      'd',
    ],
    [
      'not the same method on something else',
      `import { cam } from 'camera'; cam.capture('a'); payment.capture('b'); stream.track('c'); form.reset(); console.group('d');`,
      '',
    ],
    [
      'not an own object that is named like the SDK',
      `function f() { const posthog = { capture(a) {} }; posthog.capture('a'); }`,
      '',
    ],
    ['not the result of a call', `const on = posthog.isFeatureEnabled('beta'); on('a');`, 'flag:beta'],
    [
      'a detached or bound method',
      `const { capture } = posthog; capture('a'); const b = posthog.capture.bind(posthog); b('b');`,
      'a b',
    ],
    ['a lazy import', `import('posthog-js').then(({ default: p }) => p.capture('a'));`, 'a'],
    ['identity', `posthog.identify(id); posthog.group('company', id); posthog.reset();`, '!identify !group !reset'],
    [
      'hooks, components and snapshots',
      `import { PostHogFeature, useFeatureFlagEnabled as useOn } from 'posthog-js/react';
       useOn('a'); <PostHogFeature flag="b" />; const flags = await posthog.evaluateFlags(id); flags.isEnabled('c');
       const all = await posthog.getAllFlags(id); all['d']; list['e']; button.isEnabled('f');`,
      'flag:a flag:b flag:c flag:d',
    ],
    [
      'a request without an SDK',
      `const send = (event) => fetch('/i/v0/e/', { body: JSON.stringify({ api_key, event }) }); send('a');`,
      'a',
    ],
  ]);
});

describe('names', () => {
  cases([
    [
      'only those that are sent',
      `enum E { A = 'a', B = 'b' } const O = { x: { c: 'c', d: 'd' } } as const; posthog.capture(E.A); posthog.capture(O.x.c);`,
      'a c',
    ],
    [
      'both sides of a conditional',
      `let n = 'a'; if (x) n = 'b'; posthog.capture(n); posthog.capture(x ? 'c' : y ?? 'd');`,
      'a b c d ?event:*',
    ],
    [
      'not a value that was overwritten',
      `function f(n) { n = 'ui_' + n; n += '!'; posthog.capture(n); } f('a');`,
      'ui_a!',
    ],
    [
      'the known ends of a template',
      'posthog.capture(`a_${x}_b`); posthog.isFeatureEnabled(key());',
      '?event:a_*_b ?flag:*',
    ],
    [
      'never a guess through an unknown function',
      `posthog.capture(snake('A b')); posthog.capture('a b'.slice(1));`,
      '?event:* ?event:*',
    ],
    ['never a whole enum for an unknown key', `enum E { A = 'a', B = 'b' } posthog.capture(E[key]);`, '?event:*'],
    [
      'the entry of a table that a caller picks',
      `const T = { x: 'a', y: 'b' }; const f = (k) => posthog.capture(T[k]); f('y');`,
      'b',
    ],
    [
      'the arm of a switch that a caller picks',
      `function n(k) { switch (k) { case 'x': case 'y': return 'a'; default: return 'b'; } } posthog.capture(n('x'));`,
      'a',
    ],
    [
      'by position or by a numeric enum',
      `enum K { A, B } const T = { [K.A]: 'a', [K.B]: 'no' }; posthog.capture(T[K.A]); posthog.capture(['no', 'b'][1]);`,
      'a b',
    ],
    [
      'joined from a list',
      `posthog.capture(['a', x ? 'b' : 'c'].join(':')); posthog.capture([...more, 'd'].join(':'));`,
      'a:b a:c ?event:*',
    ],
    [
      'each item of a list',
      `for (const k of ['a', 'b']) posthog.isFeatureEnabled(k); Object.values({ c: 'c' }).forEach((k) => posthog.getFeatureFlag(k));`,
      'flag:a flag:b flag:c',
    ],
    [
      'one block at a time',
      `if (x) { const n = 'a'; posthog.capture(n, { p }); } else { const n = 'b'; posthog.capture(n); }`,
      'a{p} b',
    ],
  ]);
});

describe('wrappers', () => {
  cases([
    [
      'with the name anywhere',
      `const a = (u, n) => posthog.capture(n); const b = ({ name = 'dflt' }) => a(1, name); const c = (...all) => b(...all); c({ name: 'a' }); c({});`,
      'a dflt',
    ],
    [
      'made by a factory',
      "const scoped = (area) => (n) => posthog.capture(`${area}:${n}`); const cart = scoped('cart'); const home = scoped('home'); cart('add'); home('open');",
      'cart:add home:open',
    ],
    [
      'as a component',
      `const Link = ({ event }) => <a onClick={() => posthog.capture(event)} />; <Link event="a" />;`,
      'a',
    ],
    [
      'with the name in a field',
      `class Step { constructor(private n: string) {} send() { posthog.capture(this.n); } } new Step('a').send(); new Step('never');`,
      'a',
    ],
    [
      'through a queue',
      `const q = []; const add = (n) => q.push({ n }); const flush = () => { for (const e of q) posthog.capture(e.n); }; add('a');`,
      'a',
    ],
    [
      'that call each other',
      `function a(n) { b(n); } function b(n) { a(n); posthog.capture(n); } a('a');`,
      'a ?event:*',
    ],
    [
      'not a namesake on another field',
      `class Telemetry { log(n) { posthog.capture(n); } f() { this.log('a'); this.logger.log('no'); } }`,
      'a',
    ],
    [
      'inside a function that passes its arguments on',
      `const guard = (f) => (...a) => f(...a); const t = guard((n) => posthog.capture(n)); t('a');`,
      'a',
    ],
    [
      'handed to another function',
      `const send = (n) => posthog.capture(n); function a(send) { send('a'); } function b(send) { send('no'); } a(send); b(mail);`,
      'a',
    ],
    ['that nothing is seen to call', `export const track = (n) => posthog.capture(n);`, '?event:*'],
  ]);

  it('across re-exports, path aliases and workspace packages', async () => {
    const files = {
      'packages/stats/package.json':
        '{ "name": "@shop/stats", "exports": { ".": "./dist/index.js", "./names": "./dist/names.js" } }',
      'packages/stats/src/index.ts': "export * from './inner/index.js';",
      'packages/stats/src/inner/index.ts': "export { track as send } from './track.js';",
      'packages/stats/src/inner/track.ts': TRACK,
      'packages/stats/src/names.ts': "export const PAID = 'paid', UNUSED = 'unused';",
      'web/tsconfig.json': '{ /* ours */ "compilerOptions": { "paths": { "stats/*": ["./code/*"] } } }',
      'web/code/page-stats.ts': "import { send } from '@shop/stats';\nexport default (name) => send(name);",
      'web/a.ts':
        "import note from 'stats/page-stats';\nimport * as names from '@shop/stats/names';\nnote(names.PAID);",
      'web/b.ts': "import { send } from 'mailer';\nsend('welcome');\nfunction track(a) {}\ntrack('song');",
      'old/stats.js': "const p = require('posthog-js');\nmodule.exports = { log(n) { p.capture(n); } };",
      'old/c.js': "const { log } = require('./stats');\nlog('required');\nconsole.log('no');",
    };
    assert.equal(await found(files), 'paid required');
  });

  it('not through an unrelated class that is named like their interface', async () => {
    const files = {
      'server.ts': `${SDK}interface Sink { put(n): void }\nclass Hog implements Sink { put(n) { posthog.capture(n); } }\nconst f = (s: Sink) => s.put('a');`,
      'kitchen.ts': "class Sink { put(n) {} }\nnew Sink().put('plate');",
    };
    assert.equal(await found(files), 'a');
  });

  it('as hooks, contexts, injected services and singletons', async () => {
    const files = {
      'stats.tsx': `
        import { usePostHog } from 'posthog-js/react';
        export function useSend() { const p = usePostHog(); return useCallback((n) => p.capture(n), [p]); }
        export function Provider() { const go = useSend(); return <Ctx.Provider value={{ track: go }} />; }
        export class Stats { static get one() { return new Stats(); } note(n) { window.posthog.capture(n); } }`,
      'page.tsx': `
        import { Stats, useSend } from './stats';
        const emit = useSend(); emit('hook');
        const { track } = useContext(AnalyticsContext); track('context');
        Stats.one.note('singleton');
        class A { b = inject(Stats); constructor(private a: Stats) {} f() { this.a.note('typed'); this.b.note('injected'); diary.note('no'); } }`,
    };
    assert.equal(await found(files), 'context hook injected singleton typed');
  });
});

describe('properties', () => {
  cases([
    [
      'gathered through wrappers',
      `const f = ({ name, ...rest }) => posthog.capture(name, { v: 1, ...rest }); f({ name: 'a', 'x-y': 1 });`,
      'a{v,x-y}',
    ],
    [
      'added later',
      `const p = { a: 1 }; if (x) p.b = 2; Object.assign(p, { c: 3 }); posthog.capture('a', p);`,
      'a{a,b,c}',
    ],
    [
      'spread into themselves',
      `class A { p = { a: 1 }; f() { this.p = { ...this.p, ...this.p, b: 2 }; posthog.capture('a', this.p); } }`,
      'a{a,b,…}',
    ],
    [
      'incomplete',
      `posthog.capture('a', { k, ...more }); posthog.capture('b', { [key]: 1 }); posthog.capture('c', { k }.pick());`,
      'a{k,…} b{…} c{…}',
    ],
  ]);
});

it('reads the scripts and templates of Vue and Svelte, and keeps their lines', async () => {
  const { events, flags } = await scanned({
    'track.ts': TRACK,
    'A.vue': `<template>\n<!-- <a @click="track('no')"> -->\n<b title="track('no')" @click="track('b')">track('no') {{ $posthog.getFeatureFlag('f') }}</b>\n</template>\n<script setup lang="ts" generic="T extends A<B>">\nimport { track } from './track';\ntrack('a');\n</script>`,
    'B.svelte': `<script>\nimport { track } from './track';\n</script>\n<p>It's track('no')</p>\n{#if posthog.isFeatureEnabled('g')}<a onclick={() => { track('c', { x: '}' }); }}>x</a>{/if}`,
  });
  const places = [...events, ...flags].map(
    ({ name, key, sites: [site] }) => `${name ?? key} ${site.language}:${site.line}`,
  );
  assert.deepEqual(places, ['a vue:7', 'b vue:3', 'c svelte:5', 'f vue:3', 'g svelte:5']);
});

it('marks the calls of other SDKs', async () => {
  const files = {
    'a.ts': `
      import mixpanel from 'mixpanel-browser';
      import { track } from '@amplitude/analytics-browser';
      import { Analytics } from '@segment/analytics-node';
      import { logEvent } from 'firebase/analytics';
      import * as vercel from '@vercel/analytics';
      mixpanel.track('a', { k }); track('b'); new Analytics().track({ userId, event: 'c' }); window.analytics.track('d');
      gtag('event', 'e'); gtag('config', 'G-1'); logEvent(app, 'f'); vercel.track('no');`,
    'b.py':
      'from mixpanel import Mixpanel\nimport segment.analytics as analytics\nMixpanel(t).track(u, "g")\nanalytics.track(u, "h")',
  };
  assert.equal(await found(files), 'mixpanel:a{k} amplitude:b segment:c segment:d ga4:e ga4:f mixpanel:g segment:h');
});
