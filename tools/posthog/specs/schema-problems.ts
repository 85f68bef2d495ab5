import { unique } from '../support/collections.js';
import { equal, isObject, objectOf, type Path } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import { didYouMean, nearest } from '../support/words.js';
import { MAX_PROBLEMS } from './limits.js';
import { type Context, type Issue, likeliestBranches } from './schema-issues.js';
import {
  alternatives,
  badFormat,
  type Expectation,
  expectationText,
  mismatch,
  outOfRange,
  quoted,
  subject,
  type Wording,
} from './schema-wording.js';

/** Zod's issues in plain English, each with a remedy. Stops a little past the number that will be shown. */
export function problemsOf(issues: Issue[], context: Context): Problem[] {
  const shown = issues.slice(0, 2 * MAX_PROBLEMS);
  // A mistyped key is one mistake, though it also leaves a key missing and may break a rule about the object's keys.
  const meant = shown.flatMap((issue) =>
    unknownKeys(issue)
      .flatMap((key) => nearest(key, unusedKeys(issue, context)) ?? [])
      .map((key) => ({ parent: issue.path, key })),
  );
  const followsFromTypo = ({ path, detail, custom }: Issue): boolean =>
    meant.some(({ parent, key }) =>
      detail.code === 'custom' && equal(parent, path) ? custom?.includes(`"${key}"`) : equal([...parent, key], path),
    );
  return shown.filter((issue) => !followsFromTypo(issue)).flatMap((issue) => explain(issue, context));
}

function explain(issue: Issue, context: Context): Problem[] {
  const { detail, path, custom } = issue;
  const value = context.valueAt(path);
  if (detail.code === 'unrecognized_keys') return unknownKeys(issue).map((key) => unknownKey(key, issue, context));
  if (detail.code === 'invalid_key') {
    const hint = custom ?? issue.branches[0]?.[0]?.custom ?? 'Rename it.';
    return [{ ...error(path, { message: `The key ${quoted(path.at(-1))} is not allowed here.`, hint }), atKey: true }];
  }
  if (detail.code === 'invalid_union' && issue.branches.length > 0) return explainUnion(issue, context);

  const expected = expectationOf([issue], path);
  if (value === undefined && expected) return [missingKey(issue, expected, context)];
  if (custom) {
    const params: unknown = detail.code === 'custom' ? detail.params : undefined;
    const { hint, atKey } = objectOf(params);
    return [
      { ...error(path, { message: custom, hint: typeof hint === 'string' ? hint : undefined }), atKey: atKey === true },
    ];
  }
  if (expected) return [error(path, mismatch(path, value, expected))];
  if (detail.code === 'too_big' || detail.code === 'too_small') return [error(path, outOfRange(path, value, detail))];
  if (detail.code === 'invalid_format') return [error(path, badFormat(path, value, detail))];
  const hint =
    detail.code === 'not_multiple_of' ? `It must be a multiple of ${detail.divisor}.` : 'Correct or remove it.';
  return [error(path, { message: `${subject(path)} has a value that is not allowed here.`, hint })];
}

function explainUnion(union: Issue, context: Context): Problem[] {
  const { path, custom } = union;
  const value = context.valueAt(path);
  const branches = likeliestBranches(union, context);
  const [first = []] = branches;

  // Every branch may fail at the same place: the value itself, or a key that tells them apart.
  for (const place of [path, ...(branches.length > 1 ? first.map((issue) => issue.path) : [])]) {
    const expected = expectationOfAll(branches, place);
    if (!expected) continue;
    if (context.valueAt(place) === undefined) return [missingKey({ path: place }, expected, context)];
    return [error(place, custom ? { message: custom } : mismatch(place, context.valueAt(place), expected))];
  }

  const missing = branches.map((branch) => branch.find((issue) => context.valueAt(issue.path) === undefined)?.path);
  const keys = new Set(missing.map((place) => (place?.length === path.length + 1 ? quoted(place.at(-1)) : '')));
  if (isObject(value) && keys.size > 1 && !keys.has('')) {
    const message = custom ?? `${subject(path)} needs one of the keys ${alternatives([...keys])}.`;
    return [error(path, { message, hint: custom ? undefined : 'Add the one that says what it is.' })];
  }
  return problemsOf(first, context).map((problem) => withRivalHint(problem, first, union, context));
}

/** A key that another branch takes is not unknown: it is in the wrong company. */
function withRivalHint(problem: Problem, chosen: Issue[], union: Issue, context: Context): Problem {
  const refusedBy = (branch: Issue[]): string[] =>
    branch.flatMap((issue) => (equal(issue.path, union.path) ? unknownKeys(issue) : []));
  const key = String(problem.path.at(-1));
  if (!equal(problem.path, [...union.path, key]) || !refusedBy(chosen).includes(key)) return problem;
  const rival = union.branches.map(refusedBy).find((keys) => keys.length > 0 && !keys.includes(key));
  const other = rival?.find(
    (name) => !refusedBy(chosen).includes(name) && context.valueAt([...union.path, name]) !== undefined,
  );
  if (other === undefined) return problem;
  return {
    ...problem,
    message: `${quoted(key)} cannot be used together with ${quoted(other)}.`,
    hint: 'Remove one of the two.',
  };
}

function expectationOfAll(branches: Issue[][], path: Path): Expectation | undefined {
  const each = branches.map((branch) => expectationOf(branch, path));
  if (!each.every((expected) => expected !== undefined)) return undefined;
  const [types, values] = [unique(each.flatMap(({ types }) => types)), each.flatMap(({ values }) => values)];
  return { types, values, firstKey: each[0]?.firstKey };
}

/** What should have stood at `path`, if the issues say that something else does. */
function expectationOf(issues: Issue[], path: Path): Expectation | undefined {
  for (const { detail, branches, knownKeys } of issues.filter((issue) => equal(issue.path, path))) {
    if (detail.code === 'invalid_type') return { types: [detail.expected], values: [], firstKey: knownKeys[0] };
    if (detail.code === 'invalid_value') return { types: [], values: detail.values };
    if (detail.code !== 'invalid_union') continue;
    if (branches.length > 0) return expectationOfAll(branches, path);
    if ('options' in detail && detail.options)
      return { types: [], values: detail.options.filter((option) => option != null) };
  }
  return undefined;
}

function missingKey(
  { path, custom }: Pick<Issue, 'path' | 'custom'>,
  expected: Expectation,
  context: Context,
): Problem {
  const key = String(path.at(-1));
  const parent = context.valueAt(path.slice(0, -1));
  const typo = isObject(parent) ? Object.keys(parent).find((other) => nearest(other, [key])) : undefined;
  const remedy = custom ?? `Add it. It must be ${expectationText(expected)}.`;
  const hint = typo && expected.values.length > 0 ? `Is ${quoted(typo)} a typo of it? ${remedy}` : remedy;
  return error(path, { message: `The key ${quoted(key)} is missing.`, hint });
}

function unknownKey(key: string, issue: Issue, context: Context): Problem {
  const choices = issue.knownKeys.filter((known) => known !== '$schema');
  const fallback = choices.length > 0 ? `Remove it, or use ${alternatives(choices)}.` : 'Remove it.';
  // `{ event:x }` is one key in YAML.
  const spacing = /^[\w$]+:\S/.test(key) ? 'Put a space after the colon.' : undefined;
  const suggestion = didYouMean(key, unusedKeys(issue, context)) ?? didYouMean(key, choices);
  const hint = spacing ?? suggestion ?? issue.custom ?? fallback;
  return { ...error([...issue.path, key], { message: `Unknown key ${quoted(key)}.`, hint }), atKey: true };
}

function unknownKeys({ detail }: Issue): string[] {
  return detail.code === 'unrecognized_keys' ? detail.keys.slice(0, 2 * MAX_PROBLEMS) : [];
}

function unusedKeys({ knownKeys, path }: Issue, context: Context): string[] {
  return knownKeys.filter((key) => context.valueAt([...path, key]) === undefined);
}

function error(path: Path, wording: Wording): Problem {
  return { severity: 'error', path, ...wording };
}
