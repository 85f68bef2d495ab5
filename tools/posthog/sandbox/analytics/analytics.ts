import type { IncomingMessage, ServerResponse } from 'node:http';
import type { JsonObject } from '../../support/json.js';
import { type EventOptions, EventStore } from './event-store.js';

export interface CacheEntry {
  response: JsonObject;
  computedAt: number;
  /** It was computed after its last date had passed. */
  isFinal: boolean;
}

export interface Job {
  startedAt: number;
  polls: number;
  outcome: { results: JsonObject } | { error_message: string | null };
}

export interface ProjectAnalytics {
  events: EventStore;
  cache: Map<string, CacheEntry>;
  jobs: Map<string, Job>;
}

/** The side of a sandbox that answers queries. None of it is saved in the state file. */
export class Analytics {
  peakQueries = 0;
  private openQueries = 0;
  private readonly projects = new Map<number, ProjectAnalytics>();

  constructor(private readonly defaults: EventOptions) {}

  configure(projectId: number, { events, persons, now }: EventOptions = {}): ProjectAnalytics {
    const people = events || persons ? { events, persons } : this.defaults;
    const project = {
      events: new EventStore({ ...people, now: now ?? this.defaults.now }),
      cache: new Map(),
      jobs: new Map(),
    };
    this.projects.set(projectId, project);
    return project;
  }

  of(projectId: number): ProjectAnalytics {
    return this.projects.get(projectId) ?? this.configure(projectId);
  }

  /** Counts a query as running from its arrival until its answer is sent or its connection is lost. */
  watch(request: IncomingMessage, response: ServerResponse): void {
    if (request.method !== 'POST' || !/\/query\/?(\?|$)/.test(request.url ?? '')) return;
    this.peakQueries = Math.max(this.peakQueries, ++this.openQueries);
    response.once('close', () => this.openQueries--);
  }
}
