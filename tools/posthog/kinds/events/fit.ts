import type { FitContext, Fitting } from '../../engine/kind.js';
import { unique } from '../../support/collections.js';
import { findPeople, isEmail } from '../people.js';
import { hasGroups } from './groups.js';
import { lacksDescription, type TrackedEvent } from './resource.js';
import { propertiesOf, type EventSpec } from './schema.js';

const NO_DESCRIPTIONS =
  'This PostHog has no descriptions for events, and so no place for their markers: only their names are synced.';
const NO_GROUPS = "This PostHog keeps event schemas from API keys, so the events' properties stay in git only.";

/** What this PostHog cannot hold stays in git, so that the plan settles. */
export async function fitEvents(
  specs: EventSpec[],
  { api, objects }: FitContext<TrackedEvent>,
): Promise<Fitting<EventSpec>> {
  if (objects.some(lacksDescription))
    return { of: () => ({ unheld: ['description', 'tags', 'owner', 'properties'] }), warnings: [NO_DESCRIPTIONS] };
  const owners = unique(specs.map(({ owner }) => owner).filter(isEmail));
  const declaresAny = specs.some((spec) => propertiesOf(spec).size > 0);
  const seen = objects.flatMap(({ owner }) => owner ?? []);
  const [{ ids, whyNot }, grouped] = await Promise.all([findPeople(api, owners, seen), hasGroups(api)]);
  const strangers = owners.filter((owner) => !ids.has(owner.toLowerCase()));
  return {
    of: ({ owner }) => ({
      unheld: [
        ...(owner === undefined || ids.has(owner.toLowerCase()) ? [] : ['owner']),
        ...(grouped ? [] : ['properties']),
      ],
    }),
    warnings: [
      ...(declaresAny && !grouped ? [NO_GROUPS] : []),
      ...(strangers.length > 0 ? [`As an event's owner, ${strangers.join(', ')} stays in git only: ${whyNot}.`] : []),
    ],
  };
}
