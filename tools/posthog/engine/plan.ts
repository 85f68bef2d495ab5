import type { Api } from '../api/index.js';
import { describeTarget, type Target } from '../api/target.js';
import type { Diagnostic } from '../specs/diagnostic.js';
import { checkRawIds } from '../specs/workspace-links.js';
import type { Workspace } from '../specs/workspace-types.js';
import { compareText } from '../support/json.js';
import { findCasualties } from './casualties.js';
import { decide, decideOrphan } from './decide.js';
import { Directory } from './directory.js';
import { fitWorkspace } from './fit.js';
import type { Kind } from './kind.js';
import { matchKind, type Matching } from './match.js';
import type { PlanOptions } from './plan-types.js';
import { proposalOf } from './proposal.js';
import { select } from './select.js';
import { emptySnapshot, readDetail, readList, readManaged, readUsers, type Snapshot } from './snapshot.js';
import type { Blueprint, Step } from './step.js';
import { affectsUsers, findUsers } from './usage.js';

export interface ReadOptions extends PlanOptions {
  /** Select only orphans, and look for them also among the kinds that have no folder, as far as the key may read. */
  orphansOnly?: boolean;
}

/** Raw ids are an error in another project. The sandbox only warns, so that any workspace can be tried there. */
export function rawIdProblems({ entries }: Workspace, target: Target): Diagnostic[] {
  return target.home ? [] : checkRawIds(entries, target.sandbox ? 'warning' : 'error', describeTarget(target));
}

/** Reads what the plan needs from PostHog, and makes it. Nothing is written. */
export async function makePlan(
  workspace: Workspace,
  api: Api,
  target: Target,
  options: ReadOptions = {},
): Promise<Blueprint> {
  const kinds = options.orphansOnly || workspace.present.length === 0 ? workspace.kinds : workspace.present;
  const snapshot = emptySnapshot();
  await Promise.all(kinds.map((kind) => readManaged(snapshot, api, kind, { workspace, target })));
  const fitted = options.orphansOnly ? workspace : await fitWorkspace(workspace, snapshot, api, target);
  const draft = planFrom(fitted, snapshot, target, kinds, options);

  // Only a draft shows which objects are at risk, and so whose users have to be looked up.
  const risky = draft.steps.filter(affectsUsers);
  const referring = workspace.kinds.filter((kind) => risky.some((step) => kind.refersTo.includes(step.kind.name)));
  const detailed = draft.steps.filter((step) => (step.kind.usedBy && affectsUsers(step)) || needsDetail(step, draft));
  const asked = risky.filter((step) => step.kind.lookUpUsers !== undefined);
  if (referring.length + detailed.length + asked.length === 0) return draft;
  await Promise.all([
    ...referring.map((kind) => readList(snapshot, api, kind, true)),
    ...detailed.map((step) => readDetail(snapshot, api, step.kind, step.id ?? '')),
    ...asked.map((step) => readUsers(snapshot, api, step.kind, step.id ?? '')),
  ]);
  return planFrom(fitted, snapshot, target, kinds, options);
}

function needsDetail(step: Step, { owner }: Blueprint): boolean {
  const proposal = step.object && step.fields.length > 0 ? proposalOf(step, owner) : undefined;
  return Boolean(proposal && step.kind.reviewNeedsDetail?.(proposal));
}

/** The plan: a pure function of the workspace and a snapshot. */
export function planFrom(
  workspace: Workspace,
  snapshot: Snapshot,
  target: Target,
  kinds: Kind[],
  options: ReadOptions = {},
): Blueprint {
  const matchings = new Map<Kind, Matching>();
  for (const kind of kinds) {
    const objects = snapshot.objects.get(kind.name);
    const entries = workspace.entries.filter((entry) => entry.kind === kind);
    if (objects) matchings.set(kind, matchKind(kind, entries, objects, workspace.name, target));
  }
  const owner = { name: workspace.name, directory: directoryOf(matchings) };
  const all = [...matchings].flatMap(([kind, { matches, orphans }]) =>
    [
      ...matches.map((match) => decide(match, owner, target)),
      ...[...orphans].map(([slug, object]) => decideOrphan(kind, slug, object, owner)),
    ].sort((a, b) => compareText(a.slug, b.slug)),
  );
  findUsers(all, workspace.kinds, snapshot);
  findCasualties(all, owner);
  const steps = select(all, options.only ?? []).filter((step) => !options.orphansOnly || step.action === 'orphan');
  return { workspace, target, snapshot, owner, all, steps };
}

export function directoryOf(matchings: Map<Kind, Matching>): Directory {
  const directory = new Directory();
  for (const [{ name }, { matches, orphans }] of matchings) {
    for (const [slug, object] of orphans) directory.label(name, slug, object.id);
    for (const { entry, object, gone, buried } of matches) {
      if (!entry.tombstone && object) directory.set(name, entry.slug, object.id);
      else if (!entry.tombstone) directory.expect(name, entry.slug, gone ? (buried?.id ?? entry.id) : undefined);
      else if (object) directory.label(name, entry.slug, object.id);
      for (const { kind, target } of entry.references) if (typeof target === 'number') directory.mention(kind, target);
    }
  }
  return directory;
}
