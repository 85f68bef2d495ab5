import type { Directory } from '../engine/directory.js';
import type { Link } from '../engine/kind.js';
import type { Format } from '../specs/edit.js';
import type { Workspace } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { keyOf, unique } from '../support/collections.js';
import { compareText } from '../support/json.js';
import type { Catalogue } from './catalogue.js';
import { draftNew, type Draft } from './draft.js';
import { usableSlugs } from './fields.js';
import { gather, namedBy, type Obstacle } from './gather.js';
import { assignSlugs } from './slugs.js';
import { taxonomyAddition, type TaxonomyAddition } from './taxonomy.js';
import { findFlaws, newErrors } from './verify.js';

/** Reasons by key, for what has turned out not to be writable. */
export type Rejected = Map<string, string>;

export interface Wish {
  format: Format;
  /** The objects that are to get specs. */
  links(rejected: Rejected): Link[];
  /** Changes to existing specs. May add to `rejected`. */
  edits?(directory: Directory, rejected: Rejected): Promise<Draft[]>;
}

/** Files that leave the workspace valid and mean what PostHog holds. Nothing has been written yet. */
export interface Settled {
  added: Draft[];
  edited: Draft[];
  obstacles: Obstacle[];
  rejected: Rejected;
  taxonomy?: TaxonomyAddition;
  /** The workspace as it will be. */
  after: Workspace;
}

/** Drafts all that is wished for, and again without whatever fails, since others may have referred to that. */
export async function settle(wish: Wish, catalogue: Catalogue): Promise<Settled> {
  const { workspace } = catalogue;
  const rejected: Rejected = new Map();
  const definitions = new Map<string, Link>();
  for (;;) {
    const progress = (): number => rejected.size + definitions.size;
    const before = progress();
    const { newcomers, obstacles } = await gather(
      [...wish.links(rejected), ...definitions.values()],
      catalogue,
      rejected,
    );
    const slugs = assignSlugs(newcomers, catalogue);
    const directory = catalogue.directory();
    for (const [{ kind, object }, slug] of slugs) directory.set(kind.name, slug, object.id);

    const added: Draft[] = [];
    for (const [newcomer, slug] of slugs) {
      const draft = await draftNew(newcomer, slug, usableSlugs(directory), catalogue, wish.format);
      if (typeof draft === 'string') rejected.set(keyOf(newcomer.kind.name, newcomer.object.id), draft);
      else added.push(draft);
    }
    const edited = (await wish.edits?.(directory, rejected)) ?? [];
    if (progress() > before) continue;

    const drafts = [...added, ...edited];
    const { after, taxonomy } = await workspaceWith(drafts, workspace);
    for (const link of await missingDefinitions(after, catalogue)) definitions.set(keyOf(link.kind, link.id), link);
    if (progress() > before) continue;

    const flaws = findFlaws(drafts, after, catalogue);
    for (const [{ key }, reason] of flaws) rejected.set(key, reason);
    if (flaws.size > 0) continue;
    obstacles.sort((a, b) => compareText(a.key, b.key));
    return { added, edited, obstacles, rejected, taxonomy, after };
  }
}

async function workspaceWith(drafts: Draft[], before: Workspace): Promise<Pick<Settled, 'after' | 'taxonomy'>> {
  if (drafts.length === 0) return { after: before };
  const texts = new Map(drafts.flatMap(({ files }) => files.map(({ file, text }) => [file, text])));
  const after = await inspectWorkspace(before.root, before.kinds, texts);
  const taxonomy = taxonomyAddition(after, drafts);
  return {
    after: { ...after, diagnostics: after.diagnostics.filter((problem) => !taxonomy?.mends(problem)) },
    taxonomy,
  };
}

/** Where a kind's folder makes other specs answer for the events that they use, its objects of those names. */
async function missingDefinitions(after: Workspace, catalogue: Catalogue): Promise<Link[]> {
  const references = after.present.flatMap((kind) => {
    const errors = newErrors(kind.checkWorkspace?.(after.entries) ?? [], catalogue.workspace);
    const events = errors.flatMap(({ file, message }) =>
      (after.entries.find((entry) => entry.file === file)?.events ?? []).filter(({ event }) =>
        message.includes(JSON.stringify(event)),
      ),
    );
    return unique(events.map(({ event }) => event)).map((target) => ({ kind: kind.name, target }));
  });
  return (await Promise.all(references.map((reference) => namedBy(reference, catalogue)))).flat();
}
