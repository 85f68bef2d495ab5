import { hardDeleted, type Resource, type RestorableResource, softDeleted } from './resource.js';
import { P, type Wiring } from './wiring.js';
import type * as T from './types.js';

export interface Resources {
  /** Listed dashboards have no `tiles` or `filters`: those come with `get`. */
  dashboards: RestorableResource<T.Dashboard, T.DashboardBody>;
  /** Listed insights have no `alerts`. `get` also takes a short id. */
  insights: RestorableResource<T.Insight, T.InsightBody>;
  cohorts: RestorableResource<T.Cohort, T.CohortBody>;
  actions: RestorableResource<T.Action, T.ActionBody>;
  flags: RestorableResource<T.Flag, T.FlagBody>;
  /** Listed experiments may have no metrics. */
  experiments: RestorableResource<T.Experiment, T.ExperimentBody>;
  annotations: RestorableResource<T.Annotation, T.AnnotationBody>;
  alerts: Resource<T.Alert, T.AlertBody>;
}

export function resources({ client, call, all, one }: Wiring): Resources {
  return {
    dashboards: softDeleted(call, {
      name: 'dashboard',
      page: (query, via) => client.GET(`${P}/dashboards/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/dashboards/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/dashboards/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/dashboards/{id}/`, { ...one(id), body, ...via }),
    }),
    insights: softDeleted(call, {
      name: 'insight',
      page: (query, via) => client.GET(`${P}/insights/`, { ...all({ basic: true, order: 'id', ...query }), ...via }),
      get: (id, via) => client.GET(`${P}/insights/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/insights/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/insights/{id}/`, { ...one(id), body, ...via }),
    }),
    cohorts: softDeleted(call, {
      name: 'cohort',
      page: (query, via) => client.GET(`${P}/cohorts/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/cohorts/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/cohorts/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/cohorts/{id}/`, { ...one(id), body, ...via }),
    }),
    actions: softDeleted(call, {
      name: 'action',
      unpaged: true,
      page: (query, via) => client.GET(`${P}/actions/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/actions/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/actions/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/actions/{id}/`, { ...one(id), body, ...via }),
    }),
    flags: softDeleted(call, {
      name: 'feature flag',
      hidesArchived: true,
      page: (query, via) => client.GET(`${P}/feature_flags/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/feature_flags/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/feature_flags/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/feature_flags/{id}/`, { ...one(id), body, ...via }),
    }),
    experiments: softDeleted(call, {
      name: 'experiment',
      hidesArchived: true,
      page: (query, via) => client.GET(`${P}/experiments/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/experiments/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/experiments/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/experiments/{id}/`, { ...one(id), body, ...via }),
    }),
    annotations: softDeleted(call, {
      name: 'annotation',
      page: (query, via) => client.GET(`${P}/annotations/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/annotations/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/annotations/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/annotations/{id}/`, { ...one(id), body, ...via }),
    }),
    alerts: hardDeleted(call, {
      name: 'alert',
      page: (query, via) => client.GET(`${P}/alerts/`, { ...all(query), ...via }),
      get: (id, via) => client.GET(`${P}/alerts/{id}/`, { ...one(id), ...via }),
      create: (body, via) => client.POST(`${P}/alerts/`, { ...all(), body, ...via }),
      update: (id, body, via) => client.PATCH(`${P}/alerts/{id}/`, { ...one(id), body, ...via }),
      remove: (id, via) => client.DELETE(`${P}/alerts/{id}/`, { ...one(id), ...via }),
    }),
  };
}
