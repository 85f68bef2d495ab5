import type { JsonObject } from '../../support/json.js';
import type { Filter, Filters, Query } from './nodes.js';
import type { Calendar } from './time/calendar.js';

export interface Person {
  id: string;
  distinctIds: string[];
  createdAt: number;
  properties: JsonObject;
}

export interface Event {
  event: string;
  distinctId: string;
  /** Milliseconds since 1970, like every instant here. */
  timestamp: number;
  properties: JsonObject;
  person: Person;
}

export interface Dataset {
  /** Oldest first. */
  events: readonly Event[];
  persons: readonly Person[];
}

export interface Cohort {
  id: number;
  name?: string | null;
  filters?: { properties?: Filter | null } | null;
  /** What a static cohort was filled from. Each query adds people. */
  queries?: Query[];
}

export interface Action {
  id: number;
  name?: string | null;
  steps?: { event?: string | null; properties?: Filter[] | null; url?: string | null; url_matching?: string | null }[];
}

/** All that a query can see: one project at one moment. */
export interface Scene extends Dataset {
  now: number;
  calendar: Calendar;
  cohorts: readonly Cohort[];
  actions: readonly Action[];
  testAccountFilters: Filters;
}

export type Test<T = Event> = (subject: T) => boolean;

/** A stretch of time with both ends included. */
export interface Span {
  from: number;
  to: number;
}

/** What running a query gives. */
export interface Computed {
  response: JsonObject & { results: unknown };
  /** The dates that an insight query resolved to. */
  span?: Span;
}
