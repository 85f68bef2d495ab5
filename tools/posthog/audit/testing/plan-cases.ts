import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { app, audited, told, volumes } from './scene.js';

describe('the tracking plan', () => {
  it('finds unplanned, deprecated and unsent events, and missing properties', async () => {
    const result = await audited({
      'events/paid.yaml':
        'name: paid\nproperties:\n  plan: { type: string, required: true }\n  $host: { type: string, required: true }\n  note: { type: string }\n',
      'events/old.yaml': 'name: old\ndeprecated: { reason: Too vague, use: paid, remove_after: 2026-06-01 }\n',
      'events/gone.yaml': 'name: gone\ndeprecated: { reason: Done }\n',
      'events/future.yaml': 'name: future\n',
      'a.ts': app(
        "posthog.capture('paid', { plan });",
        "posthog.capture('paid', { ...window.more });",
        "posthog.capture('paid', { plans });",
        "posthog.capture('paid');",
        "posthog.capture('old');",
        "posthog.capture('stray');",
        "posthog.capture('$pageview');",
      ),
    });
    assert.deepEqual(result.list(), [
      'error property-missing:paid:plan',
      'warning event-not-planned:stray',
      'warning event-deprecated:old',
      'info planned-event-not-sent:future',
    ]);
    assert.deepEqual(result.get('property-missing:paid:plan').where, ['a.ts:4', 'a.ts:5']);
    assert.match(result.get('property-missing:paid:plan').message, /events\/paid\.yaml:3 requires/);
    assert.match(result.get('property-missing:paid:plan').hint, /^Is "plans" a misspelling/);
    assert.equal(
      result.get('event-deprecated:old').hint,
      'Too vague. Send "paid" instead. It may be removed after 2026-06-01.',
    );
  });
});

describe('traffic', () => {
  const files = {
    'a.ts': app("posthog.capture('quiet');", "posthog.capture('busy');", 'posthog.capture(`step_${window.name}`);'),
  };
  const rows = { busy: [9], ghost: [3], step_one: [4], $pageview: [99] };

  it('finds what is never seen, and what no code sends', async () => {
    const result = await audited(files, told({ volumes: volumes(rows) }));
    assert.deepEqual(result.list(), ['warning event-never-seen:quiet', 'info event-not-in-code:ghost']);
    assert.deepEqual(
      result.events.map(({ volume }) => volume),
      [9, 0],
    );
  });

  it('does not take a list that was cut off for "never seen"', async () => {
    const result = await audited(files, told({ volumes: volumes(rows, false) }));
    assert.deepEqual(result.list(), ['info event-not-in-code:ghost']);
    assert.deepEqual(result.skipped.at(-1).checks, ['event-never-seen']);
    assert.deepEqual(
      result.events.map(({ volume }) => volume),
      [9, null],
    );
  });
});
