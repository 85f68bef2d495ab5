import type { BaseSpec, Kind, Remote, SpecContext, State } from '../engine/kind.js';
import { reversible } from '../queries/references.js';
import { respelled } from '../queries/shorthand/spelling.js';
import { omit } from '../queries/tree.js';
import { equal, type JsonObject } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import type { Slugs } from '../support/references.js';

const BOOKKEEPING = ['$schema', 'slug', 'posthog_id', 'ignore', 'deleted'];

export interface Spelling<Spec extends BaseSpec> extends Pick<Kind<Spec>, 'schema' | 'desired'> {
  check(spec: Spec): Problem[];
  /** The nearest spec fields, which may mean something else. */
  shorten(state: State, slugs: Slugs): JsonObject;
  slug?: string;
}

/** A kind's `toSpec`: the short fields if they are valid and lead back to this very state, else why they do not. */
export function faithfulSpec<Spec extends BaseSpec>(
  spelling: Spelling<Spec>,
  state: State,
  { slugs: known, current }: SpecContext<Remote>,
): JsonObject | string {
  const { slugs, ids } = reversible(known);
  const flaw = (fields: JsonObject): string | undefined => {
    const { data, error } = spelling.schema.safeParse(fields);
    if (!data) return `has ${String(error?.issues[0]?.path[0] ?? 'settings')} that a spec cannot express`;
    const spec = { ...data, slug: spelling.slug };
    const problem = spelling.check(spec).find(({ severity }) => severity === 'error');
    if (problem) return `would not be a valid spec (${problem.message.replace(/\.$/, '')})`;
    const meant = spelling.desired(spec, ids);
    const lost = Object.keys(meant).find((field) => !equal(meant[field], state[field]));
    return lost && `has ${lost} that a spec cannot express`;
  };
  const short = spelling.shorten(state, slugs);
  const reason = flaw(short);
  if (reason || !current) return reason ?? short;
  const before = spelling.shorten(current.state, slugs);
  return respelled(omit(current.fields, BOOKKEEPING), before, short, (fields) => !flaw(fields));
}
