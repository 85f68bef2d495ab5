import type { Directory } from '../engine/directory.js';
import type { BaseSpec, Kind } from '../engine/kind.js';
import type { SpecDocument } from '../specs/document.js';
import { parseWith } from '../specs/parse-with.js';
import type { Reference } from '../specs/workspace-types.js';
import type { JsonObject } from '../support/json.js';
import type { Slugs } from '../support/references.js';

/** The spec that some fields are for. With its document, what the loader forgives there is forgiven. */
export interface Place {
  kind: Kind;
  slug: string;
  document?: SpecDocument;
}

/** Fields as the loader would read them. They may name an included file and hold its text at once. */
export function asSpec({ kind, slug, document }: Place, fields: JsonObject): BaseSpec | undefined {
  const { from = '', into = '' } = kind.include ?? {};
  const { [into]: text, ...written } = fields;
  const includes = fields[from] !== undefined;
  const value = includes ? written : fields;
  const data = kind.schema.safeParse(value).data ?? (document && parseWith(kind.schema, { ...document, value }).value);
  return data && { ...data, slug, ...(includes && { [into]: text }) };
}

/** Whether validate would find no error in these fields by themselves. */
export async function passes(place: Place, fields: JsonObject): Promise<boolean> {
  const spec = asSpec(place, fields);
  return spec !== undefined && ((await place.kind.check?.(spec)) ?? []).every(({ severity }) => severity !== 'error');
}

/** PostHog stores some things that the checks reject, and a kind may have a key that turns those off. */
export async function tolerated(place: Place, fields: JsonObject): Promise<JsonObject> {
  const unchecked = { ...fields, unchecked: true };
  return !(await passes(place, fields)) && (await passes(place, unchecked)) ? unchecked : fields;
}

/**
 * The text in a spec that is some object's name, but would become a reference if a spec had it as its slug, as
 * `IN COHORT 'staff'` would.
 */
export function namesIn(kind: Kind, spec: BaseSpec): Reference[] {
  const [asked, used]: [Reference[], Reference[]] = [[], []];
  kind.desired(spec, {
    has(kind, target) {
      asked.push({ kind, target });
      return false;
    },
    of: (kind, target) => used.push({ kind, target }),
  });
  return asked.filter((name) => !used.some(({ kind, target }) => kind === name.kind && String(target) === name.target));
}

/** Only the slugs that a spec may refer to: a directory also knows those of orphans and tombstones. */
export function usableSlugs(directory: Directory): Slugs {
  return {
    of(kind, id) {
      const slug = directory.slugs.of(kind, id);
      return typeof slug === 'string' && directory.ids.has(kind, slug) && directory.idOf(kind, slug) === id ? slug : id;
    },
  };
}
