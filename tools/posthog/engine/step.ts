import type { Target } from '../api/target.js';
import type { Entry, Workspace } from '../specs/workspace-types.js';
import type { Id } from '../support/references.js';
import type { Comparison, Owner } from './compare.js';
import type { Kind, Link, Remote } from './kind.js';
import type { Action, ApplyFlags, FieldChange } from './plan-types.js';
import type { Snapshot } from './snapshot.js';

/** What the plan decided about one spec or one orphan. */
export interface Step {
  action: Action | 'unchanged';
  kind: Kind;
  slug: string;
  /** Absent for an orphan. */
  entry?: Entry;
  /** Absent for a create, and for an object that was deleted in PostHog. */
  object?: Remote;
  id?: Id;
  comparison?: Comparison;
  /** The fields that someone changed in PostHog to something else than the spec says. */
  drifted: string[];
  fields: FieldChange[];
  notes: string[];
  warnings: string[];
  /** Reasons for --force that hold whatever else the apply does. */
  force: string[];
  refusal?: string;
  /** What uses the object; looked up only where it is to be deleted, or adopted and changed. */
  users?: User[];
  /** The users that PostHog deletes along with this change. */
  destroys?: (Link & { step?: Step })[];
  /** The object that the spec had before it changed an identity that PostHog cannot. It is released. */
  leaves?: Remote;
}

export interface User extends Link {
  description: string;
  /** Absent if nobody here manages it. */
  step?: Step;
}

/** A plan with all that apply needs. Renderers see only the `Plan` that `publish` makes of it. */
export interface Blueprint {
  workspace: Workspace;
  target: Target;
  snapshot: Snapshot;
  owner: Owner;
  /** The steps that `--only` selected. */
  steps: Step[];
  all: Step[];
}

export interface RunOptions extends ApplyFlags {
  /** Touch nothing but the orphans. */
  orphans?: 'delete' | 'release';
}

export function newStep(kind: Kind, slug: string, rest: Partial<Step>): Step {
  return { action: 'unchanged', kind, slug, drifted: [], fields: [], notes: [], warnings: [], force: [], ...rest };
}

export type ChangeStep = Step & { action: Action };

export function isChange(step: Step): step is ChangeStep {
  return step.action !== 'unchanged';
}

export function isDeletion({ action }: Step): boolean {
  return action === 'delete' || action === 'orphan';
}

/** The steps that an apply with these options carries out. */
export function stepsToRun({ steps }: Blueprint, options: RunOptions): Step[] {
  return steps.filter(({ action }) => {
    if (options.orphans) return action === 'orphan';
    if (action === 'orphan') return options.deleteOrphans;
    return action === 'drift' ? options.overwriteDrift : action !== 'unchanged';
  });
}
