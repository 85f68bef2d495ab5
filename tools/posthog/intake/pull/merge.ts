import { coverageOf } from '../../engine/compare.js';
import type { Directory } from '../../engine/directory.js';
import { covered } from '../../engine/objects.js';
import { respelled } from '../../queries/shorthand/spelling.js';
import { defined } from '../../queries/tree.js';
import { withKey } from '../../specs/edit.js';
import type { Entry } from '../../specs/workspace-types.js';
import { equal, isObject, type JsonObject } from '../../support/json.js';
import { asSpec, passes, usableSlugs } from '../fields.js';
import type { Edit } from './choose.js';

const BOOKKEEPING = ['$schema', 'slug', 'posthog_id', 'ignore', 'deleted'];

type Judge = (fields: JsonObject) => boolean;

/** A spec's fields as they are written, with the text of the file that it includes. */
export function writtenFields({ kind, document, spec }: Entry): JsonObject {
  const { from = '', into = '' } = kind.include ?? {};
  return document.value[from] == null ? document.value : { ...document.value, [into]: (spec as JsonObject)[into] };
}

/** The spec's fields with PostHog's edits and no other change, or why a spec cannot hold those. */
export async function mergedFields(
  { entry, object, observed, taken }: Edit,
  directory: Directory,
): Promise<JsonObject | string> {
  const { kind } = entry;
  const state = kind.desired(entry.spec, directory.ids);
  const wanted = { ...state, ...Object.fromEntries(taken.map((field) => [field, observed[field]])) };
  const context = { slugs: usableSlugs(directory), object, current: { fields: { ...entry.spec }, state } };
  const [before, after] = [kind.toSpec(state, context), kind.toSpec(wanted, context)];
  if (typeof after === 'string') return after;

  const isRight: Judge = (fields) => {
    const spec = asSpec(entry, fields);
    if (!spec) return false;
    const meant = kind.desired(spec, directory.ids);
    const [have, want] = [meant, wanted].map((whole) => covered(kind, whole, coverageOf({ ...entry, spec })));
    return kind.fields.every((field) =>
      taken.includes(field) ? equal(have?.[field], want?.[field]) : equal(meant[field], state[field]),
    );
  };
  const written = writtenFields(entry);
  const bookkeeping = Object.fromEntries(Object.entries(written).filter(([key]) => BOOKKEEPING.includes(key)));
  const shortest = { ...after, ...bookkeeping };
  const merged = respelled(
    written,
    typeof before === 'string' ? written : { ...before, ...bookkeeping },
    shortest,
    isRight,
  );
  if (!isRight(merged)) return `has ${taken.join(' and ')} that a spec cannot express`;
  const usual = kind.toSpec(wanted, { slugs: context.slugs, object });
  const fields = await validated(entry, restored(written, merged, isRight), shortest, isRight);
  return inOrderOf(written, fields, typeof usual === 'string' ? [] : Object.keys(usual));
}

/** Puts back each written value that means the same, or that the spec leaves to the UI. */
function restored(written: JsonObject, fields: JsonObject, isRight: Judge): JsonObject {
  let best = fields;
  for (const key of Object.keys({ ...written, ...fields })) {
    const [old = {}, fresh] = [written[key], best[key]];
    if (key in written === key in best && equal(written[key], fresh)) continue;
    const base = best;
    const withValue = (value: unknown): JsonObject =>
      Object.fromEntries(Object.entries({ ...base, [key]: value }).filter(([, item]) => item !== undefined));
    if (isRight(withValue(written[key]))) best = withValue(written[key]);
    else if (isObject(old) && isObject(fresh))
      best = withValue(restored(old, fresh, (inner) => isRight(withValue(inner))));
  }
  return best;
}

/**
 * A written key can mean nothing after the edit and still be an error, as a flag's `rollout` is beside new `conditions`.
 * Then this starts from the shortest spec instead, and takes back each spelling that passes the checks.
 */
async function validated(entry: Entry, spelled: JsonObject, shortest: JsonObject, isRight: Judge): Promise<JsonObject> {
  const isValid = async (fields: JsonObject): Promise<boolean> => isRight(fields) && (await passes(entry, fields));
  if ((await passes(entry, spelled)) || !(await isValid(shortest))) return spelled;
  let best = shortest;
  for (const key of Object.keys({ ...shortest, ...spelled })) {
    const trial = defined({ ...best, [key]: spelled[key] });
    if (await isValid(trial)) best = trial;
  }
  return best;
}

/** Keys stay where they are written, and a new one goes where a new spec would have it. */
function inOrderOf(written: JsonObject, fields: JsonObject, usual: string[]): JsonObject {
  const staying = Object.keys(written).filter((key) => key in fields);
  const fresh = Object.keys(fields).filter((key) => !(key in written));
  return fresh.reduce(
    (result, key) => {
      const earlier = usual.includes(key) ? usual.slice(0, usual.indexOf(key)) : Object.keys(result);
      return withKey(result, key, fields[key], [...earlier.toReversed(), 'posthog_id', 'slug', '$schema']);
    },
    Object.fromEntries(staying.map((key) => [key, fields[key]])),
  );
}
