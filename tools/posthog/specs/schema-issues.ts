import type * as z from 'zod';
import { isObject, type Path } from '../support/json.js';
import { nearest } from '../support/words.js';

/** A zod issue with its whole path, and with what zod knew when it raised it. */
export interface Issue {
  detail: z.core.$ZodIssue;
  path: Path;
  /** The schema author's own words, if any. */
  custom?: string;
  /** Where an object was wanted: the keys that it takes. */
  knownKeys: string[];
  /** For a union: the issues of each of its branches. */
  branches: Issue[][];
}

const TICKET = '\0';
const ZOD_WORDING = /^(Invalid (input|option|string|key|discriminator|number)\b|Unrecognized keys?:|Too (big|small):)/;

/** Parses, and keeps what a finished zod issue has lost: the schema that raised it, and whose words its message is in. */
export function check<T>(schema: z.ZodType<T>, value: unknown): { data: T } | { issues: Issue[] } {
  // Compiling a parser costs more than it saves on files of this size, hence jitless.
  // Zod asks for a message only where the schema has none, and gets a ticket in its place.
  const raisedBy: unknown[] = [];
  const result = schema.safeParse(value, { jitless: true, error: ({ inst }) => TICKET + (raisedBy.push(inst) - 1) });
  if (result.success) return { data: result.data };

  const convert = (detail: z.core.$ZodIssue, prefix: Path): Issue => {
    const path = [...prefix, ...detail.path.map((step) => (typeof step === 'number' ? step : String(step)))];
    const ticket = detail.message.startsWith(TICKET) ? Number(detail.message.slice(1)) : undefined;
    const source = ticket === undefined ? undefined : raisedBy[ticket];
    const inner =
      detail.code === 'invalid_union' ? detail.errors : detail.code === 'invalid_key' ? [detail.issues] : [];
    return {
      detail,
      path,
      custom: ticket === undefined && !ZOD_WORDING.test(detail.message) ? detail.message : undefined,
      knownKeys: isObject(source) && isObject(source.shape) ? Object.keys(source.shape) : [],
      branches: inner.map((issues) => issues.map((issue) => convert(issue, path))),
    };
  };
  return { issues: result.error.issues.map((issue) => convert(issue, [])) };
}

/** What the search for the likeliest branch needs to know about the file. */
export interface Context {
  valueAt(path: Path): unknown;
  /** Whether the issue goes away when the value is read as the type that was wanted. */
  isRepairable(issue: Issue): boolean;
}

/** The branches of a union that the value comes nearest to. Several if nothing tells them apart. */
export function likeliestBranches(union: Issue, context: Context): Issue[][] {
  const costs = union.branches.map((branch) => costOf(branch, union.path.length, context));
  const least = Math.min(...costs);
  return union.branches.filter((_branch, index) => costs[index] === least);
}

/** The wrong type rules a branch out, a wrong fixed value nearly so, and wrong keys count for more than their values. */
function costOf(branch: Issue[], depth: number, context: Context): number {
  let [shape, content] = [0, 0];
  for (const issue of branch) {
    const { detail, path } = issue;
    const level = path.length - depth;
    if (context.isRepairable(issue)) continue;
    if (level === 0 && detail.code === 'invalid_union' && issue.branches.length > 0) {
      shape += Math.min(...issue.branches.map((inner) => costOf(inner, depth, context)));
    } else if (level === 0 && detail.code === 'unrecognized_keys') {
      for (const key of detail.keys) shape += nearest(key, issue.knownKeys) ? 10 : 30;
    } else if (level === 0 && (detail.code === 'invalid_type' || detail.code === 'invalid_value')) {
      shape += 1_000_000;
    } else if (level === 1 && context.valueAt(path) === undefined) {
      shape += 10;
    } else if (level === 1 && detail.code === 'invalid_value' && detail.values.length === 1) {
      shape += 50;
    } else {
      content += 1;
    }
  }
  return shape + Math.min(content, 9);
}
