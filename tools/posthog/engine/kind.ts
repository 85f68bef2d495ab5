import type { ZodType } from 'zod';
import type { Api } from '../api/index.js';
import type { Resource } from '../api/resource.js';
import type { Target } from '../api/target.js';
import type { Diagnostic } from '../specs/diagnostic.js';
import type { Entry } from '../specs/workspace-types.js';
import type { EventUse } from '../support/events.js';
import type { JsonObject } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import type { Id, Ids, Slugs } from '../support/references.js';
import type { FieldChange } from './plan-types.js';

/** What every spec has. */
export interface BaseSpec {
  slug?: string;
  posthog_id?: Id | null;
  name?: string;
  description?: string;
  ignore?: string[];
  deleted?: boolean;
}

/** What the engine reads of any object in PostHog. */
export interface Remote {
  id: Id;
  deleted?: boolean | null;
  created_at?: string | null;
  updated_at?: string | null;
  created_by?: { first_name?: string | null; last_name?: string | null; email?: string | null } | null;
}

/** The managed fields in normal form, with ids rather than slugs: equal meanings are equal values. */
export type State = JsonObject;

export interface Link {
  kind: string;
  id: Id;
  name?: string;
}

/** What a kind has to say about a change. */
export interface Review {
  notes?: string[];
  warnings?: string[];
  /** Reasons why the change needs --force. */
  force?: string[];
  /** Why the change cannot be made at all, and what to do instead. */
  refusal?: string;
}

export interface Proposal<Spec, Obj> {
  spec: Spec;
  /** Both are absent for a create. */
  object?: Obj;
  before?: State;
  after: State;
  changed: string[];
  /** Those of `changed` that someone edited in PostHog. */
  edited: string[];
}

export interface WriteContext<Obj> {
  ids: Ids;
  /** The object as it was read just now; absent for a create. */
  object?: Obj;
  isOurs: IsOurs;
  /** Whether this write ends a change that took several requests. */
  finishing: boolean;
}

export interface SpecContext<Obj> {
  slugs: Slugs;
  object: Obj;
  /** The spec that is being rewritten, as written and as a State. Its spelling is kept where it means the same. */
  current?: { fields: JsonObject; state: State };
}

/** What one project cannot take of one spec. */
export interface Fit {
  /** Fields that it has no place for. They are neither compared nor sent. */
  unheld?: string[];
  /** Fields that cannot be given the spec's value, each with the cause and the remedy. */
  refused?: Record<string, string>;
}

export interface FitContext<Obj> {
  api: Api;
  target: Target;
  objects: Obj[];
}

export interface Fitting<Spec> {
  of(spec: Spec): Fit;
  /** Said once, for the whole plan. */
  warnings: string[];
}

/** Whether a spec manages or names this object. */
export type IsOurs = (kind: string, id: Id) => boolean;

/** For a kind that holds objects which join it through a write of their own, as insights join a dashboard. */
export interface Members {
  kind: string;
  /** The field that lists them. It is written last, once every member has joined. */
  field: string;
  /** The field's entries, without what unfinished work may have left wrong, and the member that each one is, if any. */
  parts(state: State): { content: unknown; member?: Id }[];
}

/** Everything that differs between kinds. A kind only declares; the engine matches, marks, orders and writes. */
export interface Kind<Spec extends BaseSpec = BaseSpec, Obj extends Remote = Remote, Body extends object = object> {
  name: string;
  folder: string;
  /** The API scope, without `:read` or `:write`. */
  scope: string;
  /** Every PostHog has it, and nearly every workspace. */
  standard?: boolean;
  schema: ZodType<Spec>;
  /** The kinds that its objects can refer to. */
  refersTo: string[];
  resource(api: Api): Resource<Obj, Body>;
  /** Where people find the object in the app, below the project. */
  page(object: Obj): string;

  /** The keys of its State. Fingerprints hold one hash each in this order, so only ever append. */
  fields: string[];
  /** The field by which a spec finds an object that has no marker. */
  identity: {
    field: string;
    of(object: Obj): string;
    /** PostHog allows it only once. */
    unique?: boolean;
    /** PostHog cannot change it: a spec that does gets another object, and yields to a workspace that has that one. */
    fixed?: boolean;
    /** Whether a namesake is the same in what else it takes to be the spec's object. */
    agrees?(spec: Spec, object: Obj): boolean;
  };
  /** The text that holds the marker, and the field, if any, for what people wrote there. */
  marker: {
    field?: string;
    limit: number;
    read(object: Obj): string | null | undefined;
    write(text: string): Body;
    /** Whether this server lacks that text altogether. */
    absent?(object: Obj): boolean;
  };

  desired(spec: Spec, ids: Ids): State;
  /** Leaves out `marker.field`, which the engine fills in. */
  observed(object: Obj, isOurs: IsOurs): State;
  /** A piece of the request for each field. The pieces of the changed fields are sent, and `always` with every write. */
  toPostHog(spec: Spec, context: WriteContext<Obj>): Partial<Record<string, Body>>;
  /** The shortest spec fields that mean this state, or the reason why no spec can. */
  toSpec(state: State, context: SpecContext<Obj>): JsonObject | string;

  /** Problems that the schema cannot see. */
  check?(spec: Spec): Problem[] | Promise<Problem[]>;
  /** Problems that show only beside the other specs. Called whenever the kind's folder exists. */
  checkWorkspace?(entries: Entry[]): Diagnostic[];
  /** A key that names a text file, and the key that gets the file's content. */
  include?: { from: string; into: string };
  events?(state: State): EventUse[];

  /** Asks the project what it can take of the specs, for a kind where that depends on the server or the key. */
  fit?(specs: Spec[], context: FitContext<Obj>): Promise<Fitting<Spec>>;
  /** For specs that manage only part of a field. The marker keeps `coverage`, so that drift is judged by the old one. */
  partial?: { coverage(spec: Spec): string; covered(state: State, coverage: string): State };
  /** A field's changes in the spec's own terms, where those differ from the State's. */
  show?: Record<string, ShowField<Spec>>;
  review?(proposal: Proposal<Spec, Obj>): Review;
  /** Whether `review` needs more of the object than the list gives. */
  reviewNeedsDetail?(proposal: Proposal<Spec, Obj>): boolean;
  reviewDeletion?(object: Obj): Review;
  /** Whether the objects of its kind that use this one must be written before this change, rather than after. */
  followsUsers?(proposal: Proposal<Spec, Obj>): boolean;
  /** What is wrong with an object that PostHog saved all the same. A write that leaves it so has failed. */
  fault?(object: Obj): string | undefined;

  /** The list leaves out managed fields, so each managed object is retrieved. */
  retrieve?: boolean;
  /** Fields that PostHog saves in a second step of a create, which a crash there can lose. */
  savedLate?: string[];
  /** Requests an hour that PostHog allows for this kind, where a large apply can reach that. */
  hourlyBudget?: number;
  /** What else happens when a deleted object is brought back. */
  restoreNote?: string;
  /**
   * For a kind whose deleted objects can be read, and would be erased by a new one of the same identity. They are brought
   * back instead, by an update that also carries `restore`.
   */
  trash?: { list(api: Api): Promise<Obj[]>; restore(spec: Spec): Body };
  /** Whether the object holds nobody's work, so that adopting it needs no warning. */
  isBare?(object: Obj): boolean;
  /** Its objects are never deleted, only unmarked. */
  neverDelete?: boolean;
  /** Why `import --all` passes over this object, as in "3 were <reason>". */
  passOver?(object: Obj): string | undefined;
  /** What the app calls an object whose identity is blank. Import makes the slug from it. */
  caption?(object: Obj): string | null | undefined;
  /** The parts of the object that no spec can express and that apply leaves alone, for import to name. */
  leftAlone?(object: Obj, isOurs: IsOurs): string[];

  uses?(object: Obj): Link[];
  /** Users that only the retrieved object itself reveals. */
  usedBy?(object: Obj): Link[];
  /** Users that take a request of their own to find. Those of a kind that was read are known from its `uses` instead. */
  lookUpUsers?(api: Api, id: Id): Promise<Link[]>;
  /** The users that PostHog deletes for good with this change or, given none, with the object. */
  destroys?(object: Obj, proposal?: Proposal<Spec, Obj>): Link[];
  members?: Members;
  /** The other side of `members`. */
  containers?: { of(object: Obj): Id[]; write(ids: Id[], object?: Obj): Body };
}

/** `before` is the whole observed field, or undefined for a create. Declared as a method so that kinds stay assignable. */
export type ShowField<Spec> = {
  show(before: unknown, after: unknown, context: { spec: Spec; slugs: Slugs }): FieldChange[];
}['show'];
