import { isList } from '../../../support/json.js';
import { invalid, unsupported } from '../errors.js';
import { parseMoment } from '../time/date-range.js';
import type { Test, Scene } from '../scene.js';
import { likeRegex, toNumber, toRegex, toText } from './values.js';

/** Each is true wherever its opposite is not, so also where the property is missing. */
const OPPOSITES = new Map([
  ['is_not', 'exact'],
  ['not_in', 'in'],
  ['not_icontains', 'icontains'],
  ['not_icontains_multi', 'icontains_multi'],
  ['not_regex', 'regex'],
  ['not_between', 'between'],
]);

const ORDERINGS = new Map<string, (difference: number) => boolean>([
  ['gt', (difference) => difference > 0],
  ['gte', (difference) => difference >= 0],
  ['min', (difference) => difference >= 0],
  ['lt', (difference) => difference < 0],
  ['lte', (difference) => difference <= 0],
  ['max', (difference) => difference <= 0],
]);

/** Tests a property's value, which is null where it is not set. */
export function operatorTest(scene: Scene, operator: string, expected: unknown): Test<unknown> {
  if (operator === 'is_set') return (actual) => actual !== null;
  if (operator === 'is_not_set') return (actual) => actual === null;
  const wanted = isList(expected) ? expected : [expected];
  // PostHog skips a filter that has no value yet.
  if (expected == null || wanted.length === 0) return () => true;

  const opposite = OPPOSITES.get(operator);
  if (opposite) {
    const test = operatorTest(scene, opposite, expected);
    return (actual) => !test(actual);
  }
  const tests = operator === 'between' ? [between(wanted)] : wanted.map((one) => valueTest(scene, operator, one));
  return (actual) => actual !== null && tests.some((test) => test(actual));
}

function between(bounds: unknown[]): Test<unknown> {
  const [low, high] = bounds.map(toNumber);
  if (bounds.length !== 2 || low == null || high == null || low > high)
    throw invalid('The operator "between" needs two numbers, the smaller first.');
  return (actual) => {
    const number = toNumber(actual);
    return number !== null && number >= low && number <= high;
  };
}

function valueTest(scene: Scene, operator: string, expected: unknown): Test<unknown> {
  const [text, number] = [toText(expected), toNumber(expected)];
  const ordering = ORDERINGS.get(operator);
  if (ordering) {
    if (number === null) return (actual) => ordering(Number(toText(actual) > text) - Number(toText(actual) < text));
    return (actual) => ordering((toNumber(actual) ?? NaN) - number);
  }
  switch (operator) {
    case 'exact':
    case 'in':
      return (actual) => (typeof actual === 'number' ? actual === number : toText(actual) === text);
    case 'icontains':
    case 'icontains_multi':
    case 'regex': {
      const regex = operator === 'regex' ? toRegex(text) : likeRegex(`%${text}%`, 'i');
      return (actual) => regex.test(toText(actual));
    }
    case 'is_date_exact':
    case 'is_date_before':
    case 'is_date_after': {
      const { instant } = parseMoment(scene, text);
      const side = { is_date_exact: 0, is_date_before: -1, is_date_after: 1 }[operator];
      return (actual) => Math.sign((scene.calendar.parse(toText(actual)) ?? NaN) - instant) === side;
    }
    default:
      throw unsupported(`the operator "${operator}"`);
  }
}
