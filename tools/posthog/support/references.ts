/** PostHog's id of an object: a number, or a UUID for some kinds. */
export type Id = number | string;

/** Turns what a spec calls another object into PostHog's id for it. */
export interface Ids {
  /** `target` is a slug, or a raw numeric id. Every reference goes through here, which is how references are found. */
  of(kind: string, target: string | number): number;
  /** Whether a spec has this slug, for the places where text may be a slug or something else. */
  has(kind: string, slug: string): boolean;
}

/** The reverse of `Ids`. */
export interface Slugs {
  /** The slug of the spec that manages this object, else the id itself. */
  of(kind: string, id: number): string | number;
}
