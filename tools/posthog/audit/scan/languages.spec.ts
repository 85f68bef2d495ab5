import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { found, scanned } from './testing/fixture.js';

describe('Python', () => {
  it('reads both orders of capture, flags and snapshots', async () => {
    const app = `
      import posthog
      posthog.capture("user-1", "old_order", {"plan": 1})
      posthog.capture("new_order", distinct_id=uid, properties=dict(plan=1, **extra))
      posthog.capture(uid, event="by_keyword")
      # posthog.capture("commented")
      """posthog.capture("documented")"""
      posthog.feature_enabled("beta", uid)
      flags = posthog.evaluate_flags(uid)
      flags.is_enabled("snap")
      switch.is_enabled("not-a-flag")
      camera.capture("photo")
      posthog.group_identify("company", key)`;
    assert.equal(
      await found({ 'app.py': app }),
      'by_keyword new_order{plan,…} old_order{plan} flag:beta flag:snap !group',
    );
  });

  it('follows services, enums, event classes, decorators and re-exports', async () => {
    const files = {
      'shop/__init__.py': '',
      'shop/stats/__init__.py': 'from .client import *\nfrom .names import Event as Ev',
      'shop/stats/names.py': `
        class Event(str, Enum):
            PAID = "paid"
            UNUSED = "unused"
        @dataclass
        class Signup:
            plan: str
            name: str = "signup"`,
      'shop/stats/client.py': `
        from posthog import Posthog
        class Stats:
            def __init__(self):
                self._c = Posthog("k")
            def send(self, who, event, **props):
                self._c.capture(distinct_id=who, event=event, properties={"v": 1, **props})
            def emit(self, item):
                self.send("u", item.name)
        stats = Stats()
        def measured(step):
            def wrap(fn):
                stats.send("u", f"ran_{step}")
            return wrap`,
      'shop/views.py': `
        from shop.stats import stats, Ev, measured
        from shop.stats import names
        @measured("import")
        def pay(s: "Other", kind):
            stats.send(1, Ev.PAID.value if kind else "free", amount=3)
            stats.emit(names.Signup(plan="pro"))
            mailer.send(1, "welcome")`,
    };
    assert.equal(await found(files), 'free{amount,v} paid{amount,v} ran_import{v} signup{v}');
  });

  it('says whether a server event has a person', async () => {
    const app = 'import posthog\nposthog.capture("a", distinct_id=u)\nposthog.capture("b")';
    const people = async (files) =>
      (await scanned(files)).events.map(({ sites }) => [sites[0].server, sites[0].person]);
    assert.deepEqual(await people({ 'a.py': app }), [
      [true, true],
      [true, false],
    ]);
    assert.deepEqual(await people({ 'a.py': app, 'b.py': 'identify_context(u)' }), [
      [true, true],
      [true, undefined],
    ]);
  });
});

it('Go: follows struct fields, interfaces and typed constants across packages', async () => {
  const files = {
    'go.mod': 'module example.com/shop',
    'stats/names.go': 'package stats\ntype Name string\nconst (\n Paid Name = "paid"\n Unused Name = "unused"\n)',
    'stats/stats.go': `
      package stats
      import "github.com/posthog/posthog-go"
      type Hit struct { Name Name; Props map[string]any }
      type Client struct { ph posthog.Client }
      func New() (*Client, error) { return &Client{}, nil }
      func (c *Client) Send(ctx context.Context, hit Hit) {
        c.ph.Enqueue(posthog.Capture{DistinctId: "u", Event: string(hit.Name), Properties: hit.Props})
      }
      func (c *Client) On(key string) bool {
        c.ph.Enqueue(&posthog.Capture{Event: fmt.Sprintf("checked_%s", key), Properties: posthog.NewProperties().Set("a", 1)})
        v, _ := c.ph.IsFeatureEnabled(posthog.FeatureFlagPayload{Key: key, DistinctId: "u"})
        return v
      }`,
    'main.go': `
      package main
      import ( "example.com/shop/stats" )
      type sender interface { Send(ctx context.Context, hit stats.Hit) }
      type server struct { out sender }
      func (s *server) pay() { s.out.Send(ctx, stats.Hit{Name: stats.Paid, Props: map[string]any{"sum": 1}}) }
      func main() {
        c, err := stats.New()
        c.On("beta")
        c.Send(ctx, stats.Hit{Name: stats.Name("started")})
      }`,
  };
  assert.equal(await found(files), 'checked_beta{a} paid{sum} started flag:beta');
});

it('Go: tells counted constants apart, and says when a message has no name yet', async () => {
  const main = `
      package main
      import "github.com/posthog/posthog-go"
      const ( Opened Kind = iota; Closed )
      var names = map[Kind]string{Opened: "opened", Closed: "closed"}
      func main() { c.Enqueue(posthog.Capture{Event: names[Opened]}); later := posthog.Capture{} }`;
  assert.equal(await found({ 'main.go': main }), 'opened ?event:*');
});

it('Swift: follows protocols, static factories and closures kept as fields', async () => {
  const code = `
      import PostHog
      struct Hit { let name: String
        static let unused = Hit(name: "unused")
        static func paid(_ n: Int) -> Hit { .init(name: "paid") } }
      protocol Noting { func note(_ hit: Hit) }
      class Hog: Noting { func note(_ hit: Hit) { PostHogSDK.shared.capture(hit.name) } }
      let live = AnalyticsClient(send: { name in PostHogSDK.shared.capture(name) })
      struct Cart { let noter: Noting
        func pay() { noter.note(.paid(1)); analyticsClient.send("closure") } }`;
  assert.equal(await found({ 'Analytics.swift': code }), 'closure paid');
});

it('Swift: tells a local from the method of the same name', async () => {
  const code = `
      class Stats {
        func name(_ a: String) -> String { ["ui", a].joined(separator: "_") }
        func note(_ a: String) { let name = name(a)
          PostHogSDK.shared.capture(name) }
        func pay() { note("paid") } }`;
  assert.equal(await found({ 'Stats.swift': code }), 'ui_paid');
});

it('Kotlin: takes the value of a try', async () => {
  const code = `
      import com.posthog.PostHog
      fun nameOf(n: String): String {
        return try { "ui_$n" } catch (e: Exception) { "failed" }
      }
      fun pay() = PostHog.capture(nameOf("paid"))`;
  assert.equal(await found({ 'A.kt': code }), 'failed ui_paid');
});

it('Python: follows a method that another class keeps as a field', async () => {
  const code = `
      import posthog
      def send(name): posthog.capture(name)
      class Cart:
          def __init__(self): self.note = send
      def pay(cart, diary):
          cart.note("paid")
          diary.note("no")`;
  assert.equal(await found({ 'a.py': code }), 'paid');
});

it('Ruby: follows modules, concerns, jobs and frozen constants', async () => {
  const files = {
    'lib/stats.rb': `
      module Shop
        class Stats
          NAMES = { paid: 'paid', unused: 'unused' }.freeze
          class << self
            def note(user, event, props = {})
              client.capture({ distinct_id: user.id, event: event.to_s, properties: props.merge(v: 1) })
            end
            def on?(key) = client.is_feature_enabled(key, 'u')
            def client
              @client ||= PostHog::Client.new(api_key: 'k')
            end
          end
        end
      end`,
    'app/noting.rb': 'module Noting\n def noted(name:)\n Shop::Stats.note(me, "web_#{name}")\n end\nend',
    'app/note_job.rb': 'class NoteJob\n def perform(name)\n Shop::Stats.note(me, name)\n end\nend',
    'app/orders.rb': `
      class Orders < Base
        include Noting
        def create
          Shop::Stats.note(me, Shop::Stats::NAMES[:paid], sum: 1) if Shop::Stats.on?('beta')
          noted name: :opened
          NoteJob.perform_later('later')
          capture('html') { 1 }
        end
      end`,
  };
  assert.equal(await found(files), 'later{v} paid{sum,v} web_opened{v} flag:beta');
});

it('Java: follows injected interfaces, overloads and enums with fields', async () => {
  const files = {
    'Name.java': `
      public enum Name {
        PAID("paid"), UNUSED("unused");
        public static final String BETA = "beta";
        private final String key;
        Name(String key) { this.key = key; }
        public String getKey() { return key; }
      }`,
    'Stats.java': 'interface Stats { void note(Name name); void note(String name); }',
    'Hog.java': `
      import com.posthog.server.PostHogInterface;
      import static shop.Name.BETA;
      class Hog implements Stats {
        private PostHogInterface client;
        public void note(Name name) { note(name.getKey()); }
        public void note(String name) {
          Map<String, Object> props = new HashMap<>();
          props.put("v", 1);
          if (client.isFeatureEnabled("u", BETA)) client.capture("u", name, props);
        }
      }`,
    'Orders.java': 'class Orders { @Inject Stats stats; void pay() { stats.note(Name.PAID); stats.note("plain"); } }',
  };
  assert.equal(await found(files), 'paid{v} plain{v} flag:beta');
});

it('Kotlin: follows sealed classes, extensions, companions and when', async () => {
  const files = {
    'Hit.kt': `
      sealed class Hit(val name: String, val props: Map<String, Any> = emptyMap()) {
        object Opened : Hit("opened")
        object Unused : Hit("unused")
        data class Paid(val sum: Int) : Hit(name = "paid", props = mapOf("sum" to sum))
      }
      enum class Tab { HOME, CART }
      val Tab.key: String
        get() = when (this) {
          Tab.HOME -> "home"
          Tab.CART -> "cart"
        }`,
    'Stats.kt': `
      import com.posthog.PostHog
      class Stats {
        fun note(hit: Hit) {
          PostHog.capture(event = hit.name, properties = hit.props)
        }
        fun tab(tab: Tab) = PostHog.capture("tab_\${tab.key}")
        companion object {
          const val BETA = "beta"
        }
      }
      fun Stats.paid() = note(Hit.Paid(3))`,
    'Screen.kt': `
      import com.posthog.PostHog
      class Screen(private val stats: Stats) {
        fun show() {
          stats.note(Hit.Opened)
          stats.tab(Tab.CART)
          if (PostHog.isFeatureEnabled(Stats.BETA)) PostHog.reset()
        }
      }`,
  };
  assert.equal(await found(files), 'opened paid{sum} tab_cart flag:beta !reset');
});

it('Swift: follows implicit members, raw values, switches and extensions', async () => {
  const files = {
    'Hit.swift': `
      enum Hit {
        case opened, unused
        case paid(sum: Int)
      }
      extension Hit {
        var name: String {
          switch self {
          case .opened: return "opened"
          case .paid(let sum): return "paid"
          default: return "unused"
          }
        }
      }
      enum Flag: String { case beta, newNav = "new-nav", old }`,
    'Stats.swift': `
      import PostHog
      final class Stats {
        static let shared = Stats()
        func note(_ hit: Hit, with props: [String: Any]? = nil) {
          PostHogSDK.shared.capture(hit.name, properties: props)
        }
        func isOn(flag: Flag) -> Bool { PostHogSDK.shared.isFeatureEnabled(flag.rawValue) }
        func step(_ n: Int) { PostHogSDK.shared.capture("step_\\(n)_done") }
      }`,
    'View.swift': `
      struct Cart {
        func show() {
          Stats.shared.note(.opened)
          Button("Pay") { Stats.shared.note(.paid(sum: 3), with: ["sum": 3]) }
          if Stats.shared.isOn(flag: big ? .beta : Flag.newNav) { Stats.shared.step(2) }
        }
      }`,
  };
  assert.equal(await found(files), 'opened paid{sum} flag:beta flag:new-nav ?event:step_*_done');
});

it('PHP: follows promoted services, backed enums and class constants', async () => {
  const files = {
    'Name.php': `<?php enum Name: string { case Paid = 'paid'; case Unused = 'unused'; const BETA = 'beta'; }`,
    'Stats.php': `<?php
      use PostHog\\PostHog;
      class Stats {
        public function note(Name $name, array $props = []) { $this->send(event: $name->value, props: $props); }
        private function send(array $props, string $event) {
          PostHog::capture(['distinctId' => 'u', 'event' => "shop_{$event}", 'properties' => $props]);
        }
      }`,
    'Orders.php': `<?php
      use App\\Stats;
      class Orders {
        public function __construct(private Stats $stats) {}
        public function pay() {
          if (\\PostHog\\PostHog::isFeatureEnabled(Name::BETA, 'u')) $this->stats->note(Name::Paid, ['sum' => 1]);
          Request::capture();
        }
      }`,
  };
  assert.equal(await found(files), 'shop_paid{sum} flag:beta');
});

it('C#: follows interfaces, records, extension methods and nameof', async () => {
  const files = {
    'Names.cs': `
      public static class Names { public const string Paid = "paid"; public const string Unused = "unused"; }
      public abstract record Hit(string Name);
      public record Opened() : Hit("opened");
      public interface IStats { void Note(string name, Dictionary<string, object>? props = null); }`,
    'Stats.cs': `
      using PostHog;
      public class Stats(IPostHogClient client) : IStats {
        public void Note(string name, Dictionary<string, object>? props = null) => client.Capture("u", name, props);
        public async Task<bool> On() => await client.IsFeatureEnabledAsync("beta", "u");
      }
      public static class More { public static void Hit(this IStats stats, Hit hit) { stats.Note($"ui_{hit.Name}"); } }`,
    'Orders.cs': `
      public class Orders {
        private readonly IStats _stats;
        public void Pay() {
          _stats?.Note(Names.Paid, new() { ["sum"] = 1 });
          _stats.Note(nameof(Pay));
          _stats.Hit(new Opened());
        }
      }`,
  };
  assert.equal(await found(files), 'Pay paid{sum} ui_opened flag:beta');
});

it('Dart: follows singletons, named parameters and enhanced enums', async () => {
  const files = {
    'lib/names.dart': `
      const beta = 'beta';
      enum Name { paid('order_paid'), unused('unused'); const Name(this.key); final String key; }
      enum Tab { home, cart }`,
    'lib/stats.dart': `
      import 'package:posthog_flutter/posthog_flutter.dart';
      class Stats {
        Stats._();
        static final Stats _one = Stats._();
        factory Stats() => _one;
        Future<void> note(String name, {Map<String, Object>? props}) async {
          await Posthog().capture(eventName: name, properties: {'v': 1, ...?props});
        }
        final String prefix = 'tab_';
        void tab(Tab tab) => note('$prefix\${tab.name}');
      }`,
    'lib/main.dart': `
      void main() async {
        Stats().note(Name.paid.key, props: {'sum': 1});
        Stats().tab(Tab.cart);
        if (await Posthog().isFeatureEnabled(beta)) Posthog().identify(userId: 'u');
      }`,
  };
  assert.equal(await found(files), 'order_paid{sum,v} tab_cart{v} flag:beta !identify');
});

it('Elixir: follows aliases, pipes, attributes and clauses', async () => {
  const files = {
    'lib/stats.ex': `
      defmodule Shop.Stats do
        @prefix "shop_"
        def note(user, kind, props \\\\ %{})
        def note(user, kind, props) when is_map(props) do
          PostHog.capture(@prefix <> name(kind), Map.merge(props, %{distinct_id: user.id}))
        end
        defp name(:paid), do: "paid"
        defp name(:unused), do: "unused"
      end`,
    'lib/orders.ex': `
      defmodule Shop.Orders do
        alias Shop.{Stats, Repo}
        def pay(user) do
          user |> Stats.note(:paid, %{sum: 1})
          Stats.note(user, :paid)
          PostHog.FeatureFlags.check("beta", user.id)
          {:ok, flags} = PostHog.FeatureFlags.evaluate_flags(user.id)
          PostHog.FeatureFlags.Evaluations.enabled?(flags, "snap")
          Posthog.capture("legacy", user.id, %{a: 1})
          PostHog.bare_capture(Shop.PostHog, "bare", user.id)
        end
      end`,
  };
  assert.equal(await found(files), 'bare legacy{a} shop_paid{sum} shop_paid flag:beta flag:snap');
});
