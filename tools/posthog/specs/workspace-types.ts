import type { BaseSpec, Fit, Kind } from '../engine/kind.js';
import type { EventUse } from '../support/events.js';
import type { Problem } from '../support/problem.js';
import type { Id } from '../support/references.js';
import type { Config } from './config.js';
import type { Diagnostic } from './diagnostic.js';
import type { SpecDocument } from './document.js';

export interface Reference {
  kind: string;
  /** A slug, or a raw numeric id. */
  target: string | number;
}

/** One valid spec file. */
export interface Entry {
  kind: Kind;
  slug: string;
  /** Relative to the workspace. */
  file: string;
  /** Its recorded `posthog_id`. */
  id?: Id;
  /** A tombstone's spec holds only the fields that all kinds share. */
  tombstone: boolean;
  spec: BaseSpec;
  /** The name, or whichever field its kind is known by. */
  identity: string;
  references: Reference[];
  events: EventUse[];
  /** Only in a plan's own workspace: what its project cannot take of the spec. */
  fit?: Fit;
  document: SpecDocument;
  /** Like the document's own, but also for places in an included file. */
  diagnose(problem: Problem): Diagnostic;
}

export interface Workspace {
  root: string;
  /** The owner that markers name. */
  name: string;
  config: Config;
  /** Every kind that the tool knows, in the order of writing. */
  kinds: Kind[];
  /** Those whose folder exists. */
  present: Kind[];
  entries: Entry[];
  diagnostics: Diagnostic[];
}
