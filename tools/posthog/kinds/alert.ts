import type { Alert } from '../api/types.js';
import { diffValues } from '../engine/diff.js';
import type { Kind } from '../engine/kind.js';
import { readMarker } from '../engine/marker.js';
import { isEmpty } from '../support/json.js';
import { checkAlert, checkInsights } from './alerts/check.js';
import { alertSchema, NAME_LIMIT, type AlertSpec } from './alerts/schema.js';
import { alertsByAddress, fitAlerts, idCoverage, spelledLike, type AlertRequest } from './alerts/subscribers.js';
import { desired, FIELDS, observed, shorten, toPostHog } from './alerts/translate.js';
import { showReference } from './common.js';
import { faithfulSpec } from './faithful.js';

export const alert: Kind<AlertSpec, Alert, AlertRequest> = {
  name: 'alert',
  folder: 'alerts',
  scope: 'alert',
  schema: alertSchema,
  refersTo: ['insight'],
  resource: alertsByAddress,
  page: ({ id, insight }) => `/insights/${insight.short_id}/alerts?alert_id=${id}`,
  fields: FIELDS,
  identity: { field: 'name', of: ({ name }) => readMarker(name).text },
  marker: {
    field: 'name',
    limit: NAME_LIMIT,
    read: ({ name }) => name,
    // The name goes into the subject of e-mails, which cannot hold a line break.
    write: (text) => ({ name: text.replace(/\n+/g, ' ') }),
  },
  restoreNote: 'PostHog keeps no deleted alert, so it gets a new id, which is written into the spec.',
  check: checkAlert,
  checkWorkspace: checkInsights,
  fit: fitAlerts,

  desired,
  observed,
  toPostHog,
  toSpec(state, context) {
    if (state.detector) return 'detects anomalies, which a spec cannot express';
    const coverage = idCoverage(alertSchema.safeParse(context.current?.fields).data ?? {});
    const spelled = { ...state, subscribers: spelledLike(coverage, state.subscribers) };
    return faithfulSpec({ schema: alertSchema, check: checkAlert, desired, shorten }, spelled, context);
  },

  partial: {
    coverage: idCoverage,
    covered: (state, coverage) => ({ ...state, subscribers: spelledLike(coverage, state.subscribers) }),
  },
  show: {
    insight: showReference('insight'),
    subscribers: (before, after, { spec }) =>
      diffValues(before && spelledLike(idCoverage(spec), before), after, ['subscribers']),
  },
  review({ object, changed }) {
    const isTakenOver = object && !readMarker(object.name).marker;
    return {
      notes:
        object && changed.includes('threshold') ? ['A new threshold resets the alert, so it may notify again.'] : [],
      force: isTakenOver && changed.includes('insight') ? ['it takes over an alert that watches another insight'] : [],
    };
  },
  uses: ({ insight }) => [{ kind: 'insight', id: insight.id }],
  caption: ({ insight }) => insight.name || insight.derived_name,
  leftAlone: ({ schedule_restriction }) => (isEmpty(schedule_restriction) ? [] : ['its quiet hours']),
};
