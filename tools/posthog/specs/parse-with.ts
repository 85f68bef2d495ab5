import type * as z from 'zod';
import { byPosition, type Diagnostic } from './diagnostic.js';
import type { SpecDocument } from './document.js';
import { MAX_PROBLEMS } from './limits.js';
import { check } from './schema-issues.js';
import { problemsOf } from './schema-problems.js';
import { Repairs } from './schema-repairs.js';

/**
 * A document's value as the schema reads it, or else all that is wrong with it. A custom issue may carry a `hint` and
 * `atKey` in its `params`.
 */
export function parseWith<T>(schema: z.ZodType<T>, document: SpecDocument): { value?: T; diagnostics: Diagnostic[] } {
  const repairs = new Repairs(schema, document);
  let result = check(schema, repairs.value);
  while ('issues' in result && repairs.apply(result.issues)) result = check(schema, repairs.value);
  if ('data' in result) return { value: result.data, diagnostics: [] };

  const problems = problemsOf(result.issues, repairs);
  const diagnostics = problems
    .slice(0, MAX_PROBLEMS)
    .map((problem) => document.diagnose(problem))
    .sort(byPosition);
  if (problems.length > MAX_PROBLEMS) {
    const message = `The file has more problems than the ${MAX_PROBLEMS} listed.`;
    diagnostics.push(document.diagnose({ severity: 'error', path: [], message, hint: 'Mend those and run again.' }));
  }
  return { diagnostics };
}
