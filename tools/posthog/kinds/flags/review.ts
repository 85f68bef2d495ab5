import type { Proposal, Review, State } from '../../engine/kind.js';
import { readMarker } from '../../engine/marker.js';
import { equal, objectOf } from '../../support/json.js';
import { audience, audienceChanges, splitOf, variantKeys } from './audience.js';
import type { FlagExperiment, KnownFlag } from './resource.js';
import type { FlagSpec } from './schema.js';
import { hasRules, observedFlag } from './state.js';

type FlagProposal = Proposal<FlagSpec, KnownFlag>;

/** A change to a flag that exists. `after` has PostHog's values where the spec leaves them to the UI. */
type Change = Required<FlagProposal>;

const WHO = 'Who sees what:';
const served = (state: State): string => `${audience(state)}${splitOf(state) && `, as ${splitOf(state)}`}`;

function reviewCreate(after: State): Review {
  if (!after.active) return { notes: ['It starts off, so nobody gets it.'] };
  const sentence = `${WHO} it is on at once, for ${served(after)}.`;
  return audience(after).startsWith('nobody') ? { notes: [sentence] } : { warnings: [sentence] };
}

function callOuts({ before, after, object }: Change): Review {
  if (before.active !== after.active) {
    const turn = after.active ? `ON, for ${served(after)}` : `OFF; it was on for ${audience(before)}`;
    const notes = after.active && object.archived ? ['It comes out of the archive.'] : [];
    return { notes, warnings: [`${WHO} it is turned ${turn}.`] };
  }
  const changes = audienceChanges(before, after);
  return after.active
    ? { warnings: changes.map((change) => `${WHO} ${change}.`) }
    : { notes: changes.map((change) => `Once it is turned on, ${change}.`) };
}

function reasonsForForce({ before, after, object }: Change): string[] {
  const reasons: string[] = [];
  if (before.key !== after.key) {
    const old = JSON.stringify(before.key);
    reasons.push(
      `a new key breaks all code that reads ${old}, and puts everyone in a new place in the rollout. To keep the key, write key: ${old}`,
    );
  }
  if (!before.active && after.active && !readMarker(object.name).marker) {
    reasons.push(
      'it is off in PostHog, perhaps for a reason, and taking it over turns it on. To keep it off, write active: false',
    );
  }
  return reasons;
}

function refusalOf({ object, before, after, changed }: Change): string | undefined {
  if (hasRules(object)) {
    return 'It has rules (filters.version 2), a format that this tool cannot manage. Edit it in PostHog, and remove the spec.';
  }
  const leavesRemoteConfig = objectOf(before.settings).remote_config && !objectOf(after.settings).remote_config;
  const touchesFilters = changed.some((field) => ['conditions', 'variants', 'payloads'].includes(field));
  if (!object.has_encrypted_payloads || !(touchesFilters || leavesRemoteConfig)) return undefined;
  return 'Its payload is encrypted, and this change would overwrite it. Keep remote_config: true, give no payload, and change its rollout in PostHog.';
}

/** Launching, pausing and shipping all work by changing the flag, so a write to it could undo them. */
function protect(
  { id, name, stage }: FlagExperiment,
  { spec, object, before, after, changed, edited }: Change,
): Review {
  const isSplitKept = splitOf(before) === splitOf(after);
  const touched = changed.filter(
    (field) => ['key', 'active', 'conditions'].includes(field) || (field === 'variants' && !isSplitKept),
  );
  if (stage === 'draft' || touched.length === 0) return {};
  const experiment = `experiment ${name === undefined ? id : JSON.stringify(name)}`;
  const state = {
    running: 'is running',
    ended: 'has ended',
    archived: 'has ended',
    unknown: 'may be running (the key lacks experiment:read)',
  }[stage];
  const pull = `\`pull flag/${spec.slug}\``;
  if (!readMarker(object.name).marker || touched.some((field) => edited.includes(field))) {
    return {
      refusal: `Its ${experiment} ${state}, and this would undo what people did to the flag in PostHog (${touched.join(', ')}). Run ${pull} to take that into the spec.`,
    };
  }
  if (stage === 'archived') return {};
  if (stage === 'running' && touched.includes('active')) {
    return {
      refusal: `This would ${after.active ? 'resume' : 'pause'} the ${experiment}, which is left to people in PostHog. Do it there, or run ${pull}.`,
    };
  }
  if (stage === 'running' && (touched.includes('key') || !equal(variantKeys(before), variantKeys(after)))) {
    return {
      refusal: `Its ${experiment} ${state}, so its key and its variants' keys and order are fixed. End the experiment in PostHog first, or run ${pull}.`,
    };
  }
  const harm =
    stage === 'ended' ? 'changes what it left people with, such as a shipped variant' : 'can bias its results';
  return { force: [`its ${experiment} ${state}, and this ${harm}`] };
}

export function reviewFlag(proposal: FlagProposal): Review {
  const { object, before, after: wanted, changed } = proposal;
  if (!object || !before) return reviewCreate(wanted);
  const after = { ...before, ...Object.fromEntries(changed.map((field) => [field, wanted[field]])) };
  const change = { ...proposal, object, before, after };
  const protections = (object.experiments ?? []).map((experiment) => protect(experiment, change));
  const refusal = refusalOf(change) ?? protections.find((review) => review.refusal)?.refusal;
  if (refusal) return { refusal, ...(!hasRules(object) && callOuts(change)) };
  return {
    ...callOuts(change),
    force: [...reasonsForForce(change), ...protections.flatMap(({ force = [] }) => force)],
  };
}

export function reviewFlagDeletion(flag: KnownFlag): Review {
  if (!flag.active) return {};
  const who = hasRules(flag) ? '' : `; it is now on for ${audience(observedFlag(flag))}`;
  return { warnings: [`${WHO} once it is deleted, nobody gets it${who}.`] };
}
