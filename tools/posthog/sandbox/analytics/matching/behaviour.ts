import { invalid, unsupported } from '../errors.js';
import { groupBy } from '../lists.js';
import type { Filter } from '../nodes.js';
import { parseMoment } from '../time/date-range.js';
import type { Person, Test, Scene } from '../scene.js';
import { matcherOf } from './entities.js';
import { operatorTest } from './operators.js';
import { toText } from './values.js';

interface Behaviour extends Filter {
  event_type?: string;
  event_filters?: Filter[];
  time_value?: number;
  time_interval?: string;
  explicit_datetime?: string;
  explicit_datetime_to?: string;
  operator_value?: number;
  seq_event?: string | number;
  seq_event_type?: string;
  seq_time_value?: number;
  seq_time_interval?: string;
}

const LETTERS: Record<string, string> = { minute: 'M', hour: 'h', day: 'd', week: 'w', month: 'm', year: 'y' };

/** A cohort's condition on what a person has done. */
export function behaviourTest(scene: Scene, condition: Behaviour): Test<Person> {
  const timesOf = timesPerPerson(scene, condition.event_type, condition.key, condition.event_filters);
  const { explicit_datetime: start, explicit_datetime_to: end } = condition;
  const from = start ? parseMoment(scene, start).instant : ago(scene, condition.time_value, condition.time_interval);
  const to = end ? scene.calendar.endOf(parseMoment(scene, end).instant, 'day') : scene.now;
  const isRecent = (time: number): boolean => time >= from && time <= to;
  const secondPeriod = (now: number): number =>
    ago({ calendar: scene.calendar, now }, condition.seq_time_value, condition.seq_time_interval);

  switch (condition.value) {
    case 'performed_event':
      return (person) => timesOf(person).some(isRecent);
    case 'performed_event_multiple': {
      const operator = !condition.operator || condition.operator === 'eq' ? 'exact' : condition.operator;
      const isOftenEnough = operatorTest(scene, operator, condition.operator_value);
      // PostHog counts among those who did it at all, so "at most twice" leaves out "never".
      return (person) => timesOf(person).some(isRecent) && isOftenEnough(timesOf(person).filter(isRecent).length);
    }
    case 'performed_event_first_time':
      return (person) => timesOf(person).slice(0, 1).some(isRecent);
    case 'performed_event_sequence': {
      const nextTimesOf = timesPerPerson(scene, condition.seq_event_type, condition.seq_event);
      return (person) =>
        nextTimesOf(person).some((next) =>
          timesOf(person).some((time) => isRecent(time) && time < next && time >= secondPeriod(next)),
        );
    }
    case 'stopped_performing_event': {
      const quietSince = secondPeriod(scene.now);
      return (person) => timesOf(person).some(isRecent) && timesOf(person).every((time) => time <= quietSince);
    }
    default:
      throw unsupported(`the cohort condition "${toText(condition.value)}"`);
  }
}

function ago(scene: Pick<Scene, 'calendar' | 'now'>, count: number | undefined, unit = ''): number {
  if (count == null || !Object.hasOwn(LETTERS, unit)) throw invalid('A behavioural condition needs a period.');
  return parseMoment(scene, `-${count}${LETTERS[unit]}`).instant;
}

function timesPerPerson(
  scene: Scene,
  type: string | undefined,
  key: Filter['key'],
  properties?: Filter[],
): (person: Person) => number[] {
  const entity = type === 'actions' ? { kind: 'ActionsNode', id: key } : { event: String(key) };
  const events = groupBy(scene.events.filter(matcherOf(scene, { ...entity, properties }).matches), (e) => e.person);
  return (person) => events.get(person)?.map((event) => event.timestamp) ?? [];
}
