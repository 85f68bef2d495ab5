import { randomUUID } from 'node:crypto';
import { equal, type JsonObject } from '../../../support/json.js';
import { invalid } from '../../http/errors.js';
import { boolean, choice, instant, integer, listOf, nullable, object } from '../../http/fields.js';
import { readFields, required, text } from '../../http/fields.js';
import { filtered, page, rowOf } from '../../http/lists.js';
import { collection, created, ok, type Call, type Reply, type Route } from '../../http/route.js';
import type { Alert } from '../../store/product-rows.js';
import { stamp } from '../common.js';
import { alertView, checkAlert } from './rules.js';

const FIELDS = {
  name: text(255),
  insight: integer,
  subscribed_users: listOf(integer),
  threshold: object,
  condition: nullable(object),
  config: nullable(object),
  detector_config: nullable(object),
  schedule_restriction: nullable(object),
  calculation_interval: choice('hourly', 'daily', 'weekly', 'monthly'),
  enabled: boolean,
  skip_weekend: nullable(boolean),
  snoozed_until: nullable(instant),
};

function blank(call: Call): Alert {
  if (call.project.alerts.size >= (call.switches.maxAlerts ?? Infinity)) {
    throw invalid(`Your plan is limited to ${call.switches.maxAlerts} alerts.`, 'alert');
  }
  for (const name of ['insight', 'subscribed_users', 'threshold']) required(call.body[name], name);
  return {
    id: randomUUID(),
    name: '',
    insight: 0,
    subscribed_users: [],
    threshold: null,
    condition: null,
    config: null,
    detector_config: null,
    schedule_restriction: null,
    calculation_interval: 'daily',
    enabled: true,
    skip_weekend: false,
    snoozed_until: null,
    state: 'Not firing',
    ...stamp(call),
  };
}

/** A new threshold, or any mention of `snoozed_until`, resets the state, so the alert may notify again. */
function write(call: Call, before: Alert): JsonObject {
  const { threshold, ...fields } = readFields(call.body, FIELDS);
  const alert = { ...before, ...fields };
  if (threshold) {
    const configuration = object(threshold.configuration, 'threshold__configuration');
    if (!equal(configuration, before.threshold?.configuration)) alert.state = 'Not firing';
    alert.threshold = { id: randomUUID(), name: '', created_at: call.world.now(), ...before.threshold, configuration };
  }
  if (fields.snoozed_until !== undefined) alert.state = fields.snoozed_until ? 'Snoozed' : 'Not firing';
  checkAlert(call, alert);
  call.project.alerts.set(alert.id, alert);
  return alertView(call, alert);
}

function list(call: Call): Reply {
  const rows = filtered(call, [...call.project.alerts.values()].reverse(), {
    insight_id: (id) => (alert) => alert.insight === Number(id),
  });
  return page(call, rows, (alert) => alertView(call, alert));
}

const find = (call: Call): Alert => rowOf(call, call.project.alerts);

export const alertRoutes: Route[] = collection('alerts', 'alert', {
  list,
  create: (call) => created(write(call, blank(call))),
  retrieve: (call) => ok(alertView(call, find(call))),
  update: (call) => ok(write(call, find(call))),
  destroy(call) {
    call.project.alerts.delete(find(call).id);
    return { status: 204 };
  },
});
