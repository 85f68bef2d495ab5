import { UserError } from '../../support/errors.js';
import type { JsonObject } from '../../support/json.js';
import { countLeading } from './lists.js';
import type { Dataset, Event, Person } from './scene.js';
import { personId, seededData } from './seed/seed.js';
import { Calendar } from './time/calendar.js';

/** Text is an ISO time, in UTC unless it has an offset. A number is milliseconds since 1970. */
export type Instant = string | number | Date;

export interface EventInput {
  event: string;
  distinct_id: string;
  timestamp: Instant;
  properties?: JsonObject;
}

export interface PersonInput {
  /** Several, if the person is known under more than one. */
  distinct_id: string | string[];
  properties?: JsonObject;
  /** Default: the time of the first event. */
  created_at?: Instant;
}

export interface EventOptions {
  /** Replaces the seeded events and people. Each distinct id that `persons` lacks is a person without properties. */
  events?: EventInput[];
  /** Replaces the seeded people and their events. */
  persons?: PersonInput[];
  /** The moment at which every query runs. Default: the real time. */
  now?: Instant;
}

const UTC = new Calendar();

function instantOf(value: Instant): number {
  const instant = typeof value === 'string' ? UTC.parse(value) : Number(value);
  if (instant !== undefined && Number.isFinite(instant)) return instant;
  throw new UserError(`The sandbox cannot read "${String(value)}" as a time. Write it like 2026-03-30T09:00:00Z.`);
}

/** One project's events and people. They live in memory only. */
export class EventStore {
  private readonly isSeeded: boolean;
  private readonly events: (EventInput & { timestamp: number })[] = [];
  private readonly persons: (PersonInput & { created_at?: number })[] = [];
  private fixedNow: number | undefined;
  private built: { seed?: Dataset; count: number; data: Dataset } | undefined;

  constructor(options: EventOptions) {
    this.isSeeded = !options.events && !options.persons;
    if (options.now !== undefined) this.setNow(options.now);
    this.add(options);
  }

  now(): number {
    return this.fixedNow ?? Date.now();
  }

  setNow(now: Instant): void {
    this.fixedNow = instantOf(now);
  }

  add({ events = [], persons = [] }: EventOptions): void {
    const timed = events.map((event) => ({ ...event, timestamp: instantOf(event.timestamp) }));
    for (const { created_at, ...person } of persons) {
      this.persons.push({ ...person, created_at: created_at === undefined ? undefined : instantOf(created_at) });
    }
    for (const event of timed) this.events.push(event);
    this.built = undefined;
  }

  /** Seeded events end at `now`; given ones are all there, even those of the future. */
  data(): Dataset {
    const now = this.now();
    const seed = this.isSeeded ? seededData(now) : undefined;
    const count = countLeading(seed?.events ?? [], (event) => event.timestamp <= now);
    if (!this.built || this.built.seed !== seed || this.built.count !== count) {
      const persons = seed?.persons.filter((person) => person.createdAt <= now) ?? [];
      this.built = { seed, count, data: this.merge({ events: seed?.events.slice(0, count) ?? [], persons }) };
    }
    return this.built.data;
  }

  private merge(seeded: Dataset): Dataset {
    if (this.events.length + this.persons.length === 0) return seeded;
    // The seeded people are shared by all sandboxes, so they are copied before anything changes them.
    const byId = new Map<string, Person>();
    for (const person of seeded.persons) byId.set(person.distinctIds[0] ?? '', { ...person });
    let made = 0;
    const personOf = (distinctIds: string[]): Person => {
      const known = distinctIds.map((id) => byId.get(id)).find(Boolean);
      const person = known ?? { id: personId(made++, 1), distinctIds: [], createdAt: Infinity, properties: {} };
      for (const id of distinctIds.filter((id) => byId.get(id) !== person)) {
        byId.set(id, person);
        person.distinctIds = [...person.distinctIds, id];
      }
      return person;
    };
    for (const { distinct_id, properties, created_at } of this.persons) {
      const person = personOf([distinct_id].flat());
      person.properties = { ...person.properties, ...properties };
      person.createdAt = created_at ?? person.createdAt;
    }
    const given = this.events.map(({ distinct_id, properties = {}, ...rest }) => ({
      ...rest,
      properties,
      distinctId: distinct_id,
    }));
    const events = [...seeded.events, ...given]
      .sort((a, b) => a.timestamp - b.timestamp)
      .map((event): Event => ({ ...event, person: personOf([event.distinctId]) }));
    for (const { person, timestamp } of events) if (person.createdAt === Infinity) person.createdAt = timestamp;
    const persons = [...new Set(byId.values())];
    for (const person of persons) if (person.createdAt === Infinity) person.createdAt = this.now();
    return { events, persons };
  }
}
