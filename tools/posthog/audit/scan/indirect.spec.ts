import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { found } from './testing/fixture.js';

const JS = "import posthog from 'posthog-js';\n";

function cases(table: Record<string, [files: Record<string, string>, expected: string]>) {
  for (const [name, [files, expected]] of Object.entries(table))
    it(name, async () => assert.equal(await found(files), expected));
}

describe('names built from parts', () => {
  cases({
    Kotlin: [
      {
        'A.kt': `
      fun step(name: String) { PostHog.capture("a.".plus(name).plus(".end")) }
      fun go() {
        step("one")
        PostHog.capture(String.format(Locale.US, "%2\\$s_%1\\$s", "two", "b"))
        PostHog.capture("on_c".removePrefix("on_"))
      }`,
      },
      'a.one.end b_two c',
    ],
    Python: [
      {
        'a.py': `
      import posthog
      SHAPE = "b_%s_%s"
      posthog.capture("a_{what}".format(what="one"))
      posthog.capture(SHAPE % ("x", "y"))
      posthog.capture("c_%(what)s" % {"what": "two"})
      posthog.capture("d_{:>9}".format("padded"))
      posthog.capture("_e_".strip("_"))`,
      },
      'a_one b_x_y c_two ?event:d_* ?event:*',
    ],
    Ruby: [
      {
        'a.rb': `
      $posthog.capture(distinct_id: 1, event: "a_%s_%s" % ["x", "y"])
      $posthog.capture(distinct_id: 1, event: format("b_%{what}", what: "one"))`,
      },
      'a_x_y b_one',
    ],
    JavaScript: [
      { 'a.js': `${JS}posthog.capture('a_'.concat('x', '_y')); posthog.capture('B'.toLocaleLowerCase());` },
      'a_x_y b',
    ],
    PHP: [
      { 'a.php': `<?php PostHog::capture(['distinctId' => 1, 'event' => ucfirst(str_replace('-', ' ', 'a-b'))]);` },
      'A b',
    ],
    Swift: [
      { 'a.swift': `func go() { PostHogSDK.shared.capture(String(format: "a_%@", "x").appending("_y")) }` },
      'a_x_y',
    ],
    'C#': [
      { 'A.cs': `class A { void Go(IPostHogClient posthog) { posthog.Capture("u", string.Concat("a_", "x")); } }` },
      'a_x',
    ],
    Elixir: [{ 'a.ex': `PostHog.capture("a-b" |> String.replace("-", "_"), %{})` }, 'a_b'],
  });
});

describe('properties that other code may add', () => {
  cases({
    'are not complete once the map is handed on': [
      {
        'a.js': `${JS}
      function a() { const p = {}; fill(p); posthog.capture('a', p); }
      function b() { const p = { y: 1 }; const q = p; q.x = 1; posthog.capture('b', p); }
      function c() { const p = {}; p[key] = 1; posthog.capture('c', p); }`,
      },
      'a{…} b{y,…} c{…}',
    ],
    'are complete if it is only set here, logged or handed on later': [
      {
        'a.js': `${JS}
      function a() { const p = {}; p.x = 1; console.log(p); posthog.capture('a', p); save(p); }`,
      },
      'a{x}',
    ],
    'are not complete after a reference is taken in PHP or Swift': [
      {
        'a.php': `<?php $p = []; fill($p); PostHog::capture(['distinctId' => 1, 'event' => 'a', 'properties' => $p]);`,
        'b.swift': `func go() {\n var p = ["y": 1]\n fill(&p)\n PostHogSDK.shared.capture("b", properties: p)\n}`,
      },
      'a{…} b{y,…}',
    ],
  });
});

describe('indirect calls', () => {
  cases({
    "Kotlin's with and apply, and a companion on one line": [
      {
        'Names.kt': 'class Names { companion object { const val PAID = "paid" } }',
        'A.kt': `
        class Step(val label: String)
        fun go(camera: Camera) {
          with(Step("opened")) { PostHog.capture(label) }
          PostHog.apply { capture(Names.PAID) }
          with(camera) { capture("photo") }
        }`,
      },
      'opened paid',
    ],
    'Vuex actions': [
      {
        'store/usage.js': `${JS}export default { namespaced: true, actions: { note(_, { type }) { posthog.capture(type); } } };`,
        'a.js': `store.dispatch('usage/note', { type: 'paid' }); store.dispatch('diary/note', { type: 'other' });`,
        'b.js': `import { mapActions } from 'vuex';
        export default { methods: { ...mapActions('usage', ['note']), go() { this.note({ type: 'opened' }); } } };`,
      },
      'opened paid',
    ],
    'Pinia actions and zustand selectors': [
      {
        'pinia.js': `${JS}import { defineStore } from 'pinia';
        export const useCart = defineStore('cart', { actions: { note(name) { posthog.capture(name); } } });`,
        'zustand.js': `${JS}import { create } from 'zustand';
        export const useAppStore = create()(persist(() => ({ mark: (name) => posthog.capture(name) })));`,
        'a.js': `import { useCart } from './pinia'; import { useAppStore } from './zustand';
        useCart().note('a'); diary.note('other');
        const send = useAppStore((state) => state.mark); send('b'); useAppStore.getState().mark('c');`,
      },
      'a b c',
    ],
    'props of a Vue component': [
      {
        'CtaLink.vue': `<script setup>${JS}defineProps(['eventName']);</script><template><a @click="posthog.capture(eventName)" /></template>`,
        'Page.vue': `<script setup>const NAMES = { b: 'b' };</script>
        <template><cta-link event-name="a" /><CtaLink :event-name="NAMES.b" /><!-- <CtaLink event-name="old" /> --><Other event-name="other" /></template>`,
      },
      'a b',
    ],
    'props of a Svelte component': [
      {
        'Old.svelte': `<script>${JS}export let event = 'a';</script><a on:click={() => posthog.capture(event)}>x</a>`,
        'New.svelte': `<script>${JS}let { event } = $props();</script><a onclick={() => posthog.capture(event)}>x</a>`,
        'Page.svelte': `<script>import Old from './Old.svelte'; import Link from './New.svelte';</script><Old /><Link onclick={() => go()} event="b" />`,
      },
      'a b',
    ],
    'GenServer casts': [
      {
        'a.ex': `
      defmodule Usage do
        def note(event), do: GenServer.cast(__MODULE__, {:note, event})
        def skip, do: GenServer.cast(__MODULE__, {:skip, "other"})
        def paid, do: note("paid")
        def handle_cast({:note, event}, state), do: PostHog.capture(event, %{})
      end`,
      },
      'paid',
    ],
    'a C# extension method called statically': [
      {
        'A.cs': `
      static class Usage { public static void Note(this IPostHogClient posthog, string name) { posthog.Capture("u", name); } }
      class A { void Go(IPostHogClient client) { Usage.Note(client, "paid"); } }`,
      },
      'paid',
    ],
    'a C# lambda whose parameter has no type': [
      {
        'A.cs': `
      class Usage { IPostHogClient posthog; public void Note(string name) { posthog.Capture("u", name); } }
      class A {
        void With(Action<Usage> act) { act(new Usage()); }
        void Go() { With(one => one.Note("paid")); Jobs.Enqueue<Usage>(one => one.Note("sent")); diaries.ForEach(one => one.Note("other")); }
      }`,
      },
      'paid sent',
    ],
    'a Swift closure field': [
      {
        'a.swift': `
      struct Usage {
        var note: (String) -> Void
      }
      extension Usage {
        static let live = Self(note: { name in PostHogSDK.shared.capture(name) })
      }
      func go(usage: Usage) { usage.note("paid") }`,
      },
      'paid',
    ],
  });
});
