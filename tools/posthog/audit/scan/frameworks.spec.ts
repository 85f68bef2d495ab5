import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { found } from './testing/fixture.js';

describe('Rails', () => {
  it('follows service objects and scheduled jobs, and no other capture', async () => {
    const files = {
      'application_service.rb': 'class ApplicationService\n  def self.call(...)\n    new(...).call\n  end\nend',
      'record.rb': `
        class Record < ApplicationService
          def initialize(name:)
            @name = name
          end
          def call
            $posthog.capture(distinct_id: 1, event: @name)
          end
        end`,
      'note.rb': `
        class Note
          def self.run(what)
            new("note_#{what}").run
          end
          def initialize(name)
            @name = name
          end
          def run
            $posthog.capture(distinct_id: 1, event: @name)
          end
        end`,
      'mail.rb': 'class Mail < ApplicationService\n  def call; end\nend',
      'send_job.rb': `
        class SendJob
          def perform(name)
            $posthog.capture(distinct_id: 1, event: name)
            payment.capture(amount: 1, event: 'charge')
          end
        end`,
      'orders.rb': `
        Record.call(name: 'paid')
        Note.run('added')
        Mail.call(name: 'receipt')
        SendJob.set(wait: 5).perform_later('waited')
        SendJob.perform_in(5, 'scheduled')`,
    };
    assert.equal(await found(files), 'note_added paid scheduled waited');
  });
});

describe('Laravel', () => {
  it('follows facades, helpers, conditional jobs and built-up arrays', async () => {
    const files = {
      'Sender.php': `<?php
        class Sender {
          function emit($event) { PostHog::capture(array_filter(compact('event') + ['distinctId' => 1, 'event' => 'lost'])); }
        }`,
      'Stats.php': '<?php class Stats extends Facade { static function getFacadeAccessor() { return Sender::class; } }',
      'helpers.php': `<?php
        if (!function_exists('note')) { function note($name) { Stats::emit($name); } }`,
      'Send.php': `<?php
        class Send {
          function __construct(public string $name) {}
          function handle() { note($this->name); }
        }`,
      'routes.php': `<?php
        Stats::emit('facade'); note('helper'); Mail::emit('receipt');
        Send::dispatchIf($due, 'due'); Send::dispatchAfterResponse('after');`,
    };
    assert.equal(await found(files), 'after due facade helper');
  });
});

describe('Spring', () => {
  it('takes the key first in the older SDK, and follows Lombok and published events', async () => {
    const service = `
      import com.posthog.java.PostHog;
      @Getter @AllArgsConstructor enum Name { PAID("paid"), UNUSED("unused"); private final String value; }
      @Data @Builder class Payload { private String name; }
      record Shipped(String name) {}
      record Mailed(String name) {}
      class Orders {
        Optional<PostHog> maybe;
        void send(String name) { maybe.ifPresent(one -> one.capture("user", name)); }
        void sendName(Name name) { send(name.getValue()); }
        void sendPayload(Payload payload) { send(payload.getName()); }
        @EventListener void onShipped(Shipped event) { send(event.name()); }
        void run(PostHog client) {
          sendName(Name.PAID);
          sendPayload(Payload.builder().name("built").build());
          publisher.publishEvent(new Shipped("shipped"));
          publisher.publishEvent(new Mailed("mailed"));
          send("step_%s".formatted("one".concat("_a")));
          client.getFeatureFlag("variant", "user");
          client.isFeatureFlagEnabled("beta", "user");
        }
      }`;
    assert.equal(await found({ 'Orders.java': service }), 'built paid shipped step_one_a flag:beta flag:variant');
  });
});

describe('mobile applications', () => {
  it('follows a Kotlin object that is called like a function', async () => {
    const app = `
      import com.posthog.PostHog
      class Report {
        operator fun invoke(name: String) { PostHog.capture(name) }
      }
      class Screen(private val report: Report, private val toast: Toast) {
        fun open() { report("opened"); toast("Hello") }
      }`;
    assert.equal(await found({ 'App.kt': app }), 'opened');
  });

  it('reads a Swift constant in an extension of String', async () => {
    const files = {
      'Names.swift': 'extension String {\n  static let paid = "order_paid"\n  static let unused = "unused"\n}',
      'App.swift': 'func pay() { PostHogSDK.shared.capture(.paid) }',
    };
    assert.equal(await found(files), 'order_paid');
  });

  it('follows a Dart service from GetIt and Riverpod', async () => {
    const app = `
      class Usage { void note(String name) { Posthog().capture(eventName: name); } }
      final usage = Provider<Usage>((ref) => Usage());
      void open(WidgetRef ref) { GetIt.I<Usage>().note('located'); ref.read(usage).note('provided'); }`;
    assert.equal(await found({ 'app.dart': app }), 'located provided');
  });
});
