import type { Dataset, Event, Person } from '../scene.js';
import { DAY, modulo } from '../time/calendar.js';
import { Dice } from './dice.js';
import { POSTS, trafficOn } from './site.js';
import { LIFETIME, lifetimeOf, timeOfDay, Visitor } from './visitor.js';

const DAYS = 100;
const STAFF = 3;
const DAYS_BETWEEN_POSTS = 24;
const [SEASON, SLUMP, FIRST_OF_AUGUST] = [365.25 / 2, 21, 212];
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Shaped like a UUID. `series` keeps the seeded people apart from given ones. */
export function personId(number: number, series = 0): string {
  return `0000000${series}-0000-4000-8000-${number.toString(16).padStart(12, '0')}`;
}

let latest: { day: number; data: Dataset } | undefined;

/** The events of the 100 UTC days that end with the day of `now`. A day's events depend on nothing but its date. */
export function seededData(now: number): Dataset {
  const day = Math.floor(now / DAY);
  if (latest?.day !== day) latest = { day, data: generate(day - DAYS, day) };
  return latest.data;
}

function generate(first: number, last: number): Dataset {
  const days = Array.from({ length: last - first + 1 }, (): Event[] => []);
  const persons: Person[] = [];
  const emit = (event: Event): void => {
    const day = Math.floor(event.timestamp / DAY);
    if (event.event === 'order_paid' && day <= last) event.person.properties.plan = event.properties.plan;
    if (day >= first) days[day - first]?.push(event);
  };
  const addPerson = (number: number, name: string, createdAt: number): Person => {
    const person = { id: personId(number), distinctIds: [name], createdAt, properties: {} };
    persons.push(person);
    return person;
  };

  for (let day = first - LIFETIME; day <= last; day++) {
    const { regular, readers } = arrivalsOn(day);
    const post = POSTS[Math.floor(day / DAYS_BETWEEN_POSTS) % POSTS.length] ?? '/';
    for (let index = 0; index < regular + readers; index++) {
      // Stepping by the golden ratio spreads interest evenly, which keeps rates steady though the days are small.
      const interest = ((day * Math.SQRT2 + index * GOLDEN_RATIO) % 1) * (index < regular ? 1 : 0.88);
      if (day + lifetimeOf(interest) < first) continue;
      const number = day * 1000 + index;
      const dice = new Dice(number);
      const person = addPerson(number, `dev-${number.toString(36)}`, day * DAY + timeOfDay(dice));
      new Visitor(person, dice, emit).arrive(interest, post, index >= regular);
    }
  }
  for (let number = 1; number <= STAFF; number++) {
    const person = addPerson(number, `staff-${number}`, Date.UTC(2020, 0));
    person.properties = { email: `staff-${number}@acme.example`, plan: 'team', is_staff: true };
    for (let day = first; day <= last; day++) {
      if (trafficOn(day) >= 1) new Visitor(person, new Dice(-day * 10 - number), emit).work(day);
    }
  }
  for (const events of days) events.sort((a, b) => a.timestamp - b.timestamp);
  return { events: ([] as Event[]).concat(...days), persons };
}

/** Traffic grows by 5% a week and falls back each January and July, so that the data is small on any date. */
function arrivalsOn(day: number): { regular: number; readers: number } {
  const intoSeason = modulo(day - FIRST_OF_AUGUST, SEASON);
  const growth = Math.min(intoSeason / (SEASON - SLUMP), (SEASON - intoSeason) / SLUMP);
  const usual = 19 * 3 ** growth;
  const noise = 0.94 + 0.12 * new Dice(day).roll();
  const buzz = 0.5 ** modulo(day, DAYS_BETWEEN_POSTS);
  return { regular: Math.round(usual * trafficOn(day) * noise), readers: Math.floor(usual * 0.4 * buzz) };
}
