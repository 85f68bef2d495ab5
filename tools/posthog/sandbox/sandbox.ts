import { UserError } from '../support/errors.js';
import type { EventInput, Instant, PersonInput } from './analytics/event-store.js';
import type { Instance } from './http/dispatch.js';
import { faultInterceptor, type Fault, type Interceptor, type SandboxRequest } from './http/faults.js';
import type { Actor, Hooks } from './http/route.js';
import type { KeyOptions, ProjectOptions, Switches } from './options.js';
import { ingest } from './resources/tracking/event-definitions.js';
import { addBuiltIns } from './store/built-ins.js';
import { addInsight } from './store/create.js';
import type { Project } from './store/project.js';
import type { Insight } from './store/rows.js';
import type { User } from './store/world.js';

/** A running sandbox, and the means to set its scene. */
export class Sandbox {
  /** The owner of `key`. */
  readonly user: User;
  /** A personal API key with every scope. It is the same in every run. */
  readonly key: string;
  /** Every request, in order of arrival, except those made with a `ui` key. */
  readonly requests: SandboxRequest[];
  readonly hooks: Hooks;

  constructor(
    private readonly instance: Instance,
    readonly url: string,
    readonly projectId: number,
    readonly close: () => Promise<void>,
  ) {
    this.user = instance.world.addUser('you@example.com', 'You');
    this.key = this.addKey();
    this.requests = instance.requests;
    this.hooks = instance.hooks;
  }

  addUser(email: string, firstName = email.replace(/@.*/, '')): User {
    return this.change(() => this.instance.world.addUser(email, firstName));
  }

  addKey({ scopes = ['*'], projects = [], user = this.user.id, ui = false }: KeyOptions = {}): string {
    const { keys } = this.instance.world;
    const value = `phx_sandbox${String(keys.size + 1).padStart(32, '0')}`;
    keys.set(value, { value, scopes, projects, user, ui });
    return value;
  }

  /** Returns the new project's id. */
  addProject({ builtIns, events, persons, now, ...settings }: ProjectOptions = {}): number {
    return this.change(() => {
      const { id } = this.instance.world.addProject(settings).settings;
      this.instance.analytics.configure(id, { events, persons, now });
      if (builtIns) addBuiltIns(this.actor(id));
      return id;
    });
  }

  /** A project's settings and rows, to read or to change behind the API's back. */
  project(id = this.projectId): Project {
    this.instance.stateFile?.load();
    const project = this.instance.world.projects.get(id);
    if (!project) throw new UserError(`The sandbox has no project ${id}.`);
    return project;
  }

  /** Adds insights unchecked and at once: thousands of them, or legacy ones with `filters` and no `query`. */
  seedInsights(rows: Partial<Insight>[], projectId = this.projectId): Insight[] {
    return this.change(() => {
      const actor = this.actor(projectId);
      return rows.map((row) => addInsight(actor, row));
    });
  }

  /** Adds events, as if they had just arrived. Results that are already cached stay as they are. */
  addEvents(events: EventInput[], projectId = this.projectId): void {
    this.instance.analytics.of(projectId).events.add({ events });
  }

  /** Adds people, or gives known ones other properties. */
  addPersons(persons: PersonInput[], projectId = this.projectId): void {
    this.instance.analytics.of(projectId).events.add({ persons });
  }

  /** Sets the clock by which queries resolve their dates and cached results age. */
  setNow(now: Instant, projectId = this.projectId): void {
    this.instance.analytics.of(projectId).events.setNow(now);
  }

  /** The most `query/` requests that were open at once. Set `latency` to give them time to overlap. */
  get peakQueries(): number {
    return this.instance.analytics.peakQueries;
  }

  /** Does to the event definitions what the arrival of these events would. */
  ingest(events: string[], projectId = this.projectId): void {
    this.change(() => events.forEach((name) => ingest(this.actor(projectId), name)));
  }

  /** Changes the given switches and quirks, and keeps the others. */
  set(switches: Switches): void {
    const current = this.instance.switches;
    this.instance.switches = { ...current, ...switches, quirks: { ...current.quirks, ...switches.quirks } };
  }

  /** `hits` counts the requests that it has failed. */
  fail(fault: Fault): { hits: number; remove: () => void } {
    const handle = { hits: 0, remove: this.intercept(faultInterceptor(fault, () => handle.hits++)) };
    return handle;
  }

  /** Returns the function that removes the interceptor. */
  intercept(interceptor: Interceptor): () => void {
    this.instance.interceptors.add(interceptor);
    return () => void this.instance.interceptors.delete(interceptor);
  }

  /** Removes every fault and interceptor. */
  heal(): void {
    this.instance.interceptors.clear();
  }

  private actor(projectId: number): Actor {
    return { world: this.instance.world, project: this.project(projectId), user: this.user };
  }

  private change<T>(write: () => T): T {
    this.instance.stateFile?.load();
    const result = write();
    this.instance.stateFile?.save();
    return result;
  }
}
