import { scalarText } from '../../specs/format-scalar.js';
import type { Entry } from '../../specs/workspace-types.js';

/** What the user asked for, with the defaults filled in. */
export interface Request {
  slug: string;
  /** From --name. */
  name?: string;
  /** The events to start with. */
  events: [string, ...string[]];
  type?: string;
  insight?: string;
  flag?: string;
}

export interface NewSpec {
  kind: string;
  slug: string;
  /** YAML, without the line that names the schema. */
  body: string;
}

/** The specs that others need come first. `entries` are those that the workspace has. */
export type Template = (request: Request, entries: Entry[]) => NewSpec[];

/** A tag for YAML: every value is quoted if it has to be, so a slug such as `404` stays text. */
export function yaml(parts: TemplateStringsArray, ...values: string[]): string {
  const scalars = values.map((value) => scalarText(value, { format: 'yaml', inFlow: true }));
  return parts.map((part, index) => part + (scalars[index] ?? '')).join('');
}

/** `paid-orders` is called "Paid orders". */
export function titleOf({ slug, name }: Pick<Request, 'slug' | 'name'>): string {
  const words = slug.split('-').filter(Boolean).join(' ') || slug;
  return name ?? words.charAt(0).toUpperCase() + words.slice(1);
}

export function eventNameOf(slug: string): string {
  return slug.replaceAll('-', '_');
}
