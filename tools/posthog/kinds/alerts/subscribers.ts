import type { Api, Resource } from '../../api/index.js';
import type { Alert, AlertBody } from '../../api/types.js';
import type { Fit, FitContext, Fitting } from '../../engine/kind.js';
import { unique } from '../../support/collections.js';
import { compareText, isList, isObject } from '../../support/json.js';
import { findPeople, userId } from '../people.js';
import type { AlertSpec } from './schema.js';

type Person = string | number;

export type AlertRequest = Omit<AlertBody, 'subscribed_users'> & { subscribed_users?: Person[] };

export function normalSubscribers(people: Person[] = []): Person[] {
  const spelled = people.map((person) => (typeof person === 'string' ? person.toLowerCase() : person));
  return unique(spelled).sort((a, b) => compareText(String(a), String(b)));
}

/** The ids that a spec names, as a marker can hold them. */
export function idCoverage({ subscribers }: Pick<AlertSpec, 'subscribers'>): string {
  return normalSubscribers(subscribers?.filter((person) => typeof person === 'number')).join('u');
}

/** PostHog gives each user's id and address. This keeps the one that the spec goes by, so comparing takes no look-up. */
export function spelledLike(coverage: string, people: unknown): Person[] {
  const ids = coverage.split('u');
  const spell = (person: unknown): unknown =>
    isObject(person) ? (ids.includes(String(person.id)) ? person.id : person.email) : person;
  return normalSubscribers((isList(people) ? people : []).map(spell) as Person[]);
}

export async function fitAlerts(
  specs: AlertSpec[],
  { api, objects, target }: FitContext<Alert>,
): Promise<Fitting<AlertSpec>> {
  const named = normalSubscribers(specs.flatMap(({ subscribers = [] }) => subscribers));
  const wanted = named.filter((person) => target.sandbox || typeof person === 'string');
  const seen = objects.flatMap((alert) => alert.subscribed_users);
  const { ids, whyNot } = await findPeople(api, wanted, seen);
  const idOf = (person: Person): number | undefined => (typeof person === 'number' ? person : ids.get(person));
  const strangers = wanted.filter((person) => ![...ids.values()].includes(idOf(person) ?? 0));

  const of = ({ subscribers }: AlertSpec): Fit => {
    const all = normalSubscribers(subscribers);
    const unknown = all.filter((person) => strangers.includes(person)).join(', ');
    const twice = all.find((person) => typeof person === 'string' && all.includes(idOf(person) ?? 0));
    // Any workspace can be tried in the sandbox, which knows none of its people.
    if (unknown && target.sandbox) return { unheld: ['subscribers'] };
    if (unknown)
      return { refused: { subscribers: `${unknown} cannot be subscribed: ${whyNot}. Mend that, or give a user id.` } };
    return twice ? { refused: { subscribers: `${twice} is user ${idOf(twice)}. List only one of the two.` } } : {};
  };
  const leftOut = `The sandbox has no user ${strangers.join(', ')}, so their alerts have no subscribers there.`;
  return { of, warnings: target.sandbox && strangers.length > 0 ? [leftOut] : [] };
}

/** The alerts, taking e-mail addresses where PostHog wants user ids. */
export function alertsByAddress(api: Api): Resource<Alert, AlertRequest> {
  async function withIds({ subscribed_users: people, ...body }: AlertRequest): Promise<AlertBody> {
    return { ...body, subscribed_users: people && (await Promise.all(people.map((person) => userId(api, person)))) };
  }
  return {
    ...api.alerts,
    create: async (body) => api.alerts.create(await withIds({ subscribed_users: [], ...body })),
    update: async (id, body) => api.alerts.update(id, await withIds(body)),
  };
}
