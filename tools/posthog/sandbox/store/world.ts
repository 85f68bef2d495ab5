import { UserError } from '../../support/errors.js';
import { emptyTables, type Project, type ProjectSettings } from './project.js';

export interface User {
  id: number;
  uuid: string;
  email: string;
  first_name: string;
  last_name: string;
}

export interface Key {
  value: string;
  user: number;
  scopes: string[];
  projects: number[];
  ui: boolean;
}

export const ORGANIZATION_ID = '00000000-0000-4000-8000-000000000000';

// As in PostHog, one number can be a dashboard, an insight and a cohort. Tiles and texts start elsewhere, so that a
// client which sends the wrong one of their ids is found out.
const FIRST_ID: Record<string, number> = { tiles: 900_001, texts: 700_001 };

/** One PostHog installation with one organization. */
export class World {
  projects = new Map<number, Project>();
  users = new Map<number, User>();
  /** The last id given out, by sequence. */
  sequences: Record<string, number> = {};
  readonly keys = new Map<string, Key>();
  private lastInstant = 0;

  constructor(private readonly collidingIds: boolean) {}

  nextId(project: Project, table: string): number {
    const sequence = this.collidingIds ? `${table}@${project.settings.id}` : table;
    const last = this.sequences[sequence];
    return (this.sequences[sequence] = last === undefined ? (FIRST_ID[table] ?? 101) : last + 1);
  }

  /** The time with microseconds, as PostHog writes it. No two calls give the same. */
  now(): string {
    this.lastInstant = Math.max(this.lastInstant + 1, Date.now() * 1000);
    const micros = String(this.lastInstant % 1000).padStart(3, '0');
    return new Date(Math.floor(this.lastInstant / 1000)).toISOString().replace('Z', `${micros}Z`);
  }

  addProject(settings: Partial<ProjectSettings>): Project {
    const id = settings.id ?? Math.max(0, ...this.projects.keys()) + 1;
    if (this.projects.has(id)) throw new UserError(`The sandbox already has a project ${id}.`);
    const defaults = { name: `Sandbox ${id}`, timezone: 'UTC', week_start_day: null, test_account_filters: [] };
    const project = { ...emptyTables(), settings: { ...defaults, ...settings, id } };
    this.projects.set(id, project);
    return project;
  }

  /** Returns the user with this address, who is added if there is none. */
  addUser(email: string, firstName: string): User {
    const known = [...this.users.values()].find((user) => user.email === email);
    if (known) return known;
    const id = this.users.size + 1;
    const uuid = ORGANIZATION_ID.slice(0, -12) + String(id).padStart(12, '0');
    const user = { id, uuid, email, first_name: firstName, last_name: '' };
    this.users.set(id, user);
    return user;
  }
}
