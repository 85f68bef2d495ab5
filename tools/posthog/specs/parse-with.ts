import type * as z from 'zod';
import { type JsonObject, valueAt } from '../support/json.js';
import { byPosition, type Diagnostic } from './diagnostic.js';
import type { SpecDocument } from './document.js';
import { MAX_PROBLEMS } from './limits.js';
import { scalarsOf } from './scalars.js';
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
  if ('data' in result) return { value: result.data, diagnostics: doubtfulNumbers(schema, repairs.value, document) };

  const problems = problemsOf(result.issues, repairs);
  const diagnostics = problems
    .slice(0, MAX_PROBLEMS)
    .map((problem) => withCommentHint(document.diagnose(problem), repairs.valueAt(problem.path)))
    .sort(byPosition);
  if (problems.length > MAX_PROBLEMS) {
    const message = `The file has more problems than the ${MAX_PROBLEMS} listed.`;
    diagnostics.push(document.diagnose({ severity: 'error', path: [], message, hint: 'Mend those and run again.' }));
  }
  return { diagnostics };
}

/** `text: ## Orders` looks like a Markdown heading, and is an empty key. */
function withCommentHint(diagnostic: Diagnostic, value: unknown): Diagnostic {
  const { excerpt = '', column, hint = '' } = diagnostic;
  if (value !== null || !/^[\w$]+:\s+#/.test(excerpt.slice(column - 1))) return diagnostic;
  return {
    ...diagnostic,
    hint: `${hint} In YAML a # starts a comment: put text that begins with one in quotes.`.trim(),
  };
}

// Written like a postcode, a version or a hash: 01234, 1.10, 0x1f, 12e3.
const LIKE_TEXT = /^(0[\dxo]|\+|\d+\.\d*[1-9]0+$|\d+e\d+$)/;
const MOST_DOUBTS = 10;

/** Where a number and text would both do, as in a filter's value, a number that loses its spelling gets a warning. */
function doubtfulNumbers(schema: z.ZodType, value: JsonObject, document: SpecDocument): Diagnostic[] {
  const doubtful = scalarsOf(value).filter(
    ({ scalar, path }) => typeof scalar === 'number' && LIKE_TEXT.test(document.written(path) ?? ''),
  );
  return doubtful.slice(0, MOST_DOUBTS).flatMap(({ scalar, path }) => {
    const written = document.written(path);
    const asText = structuredClone(value);
    (valueAt(asText, path.slice(0, -1)) as JsonObject)[path.at(-1) ?? ''] = written;
    if (!schema.safeParse(asText).success) return [];
    const message = `${written} is read as the number ${String(scalar)}.`;
    return [
      document.diagnose({
        severity: 'warning',
        path,
        message,
        hint: `If it is text, write "${written}"; if not, write ${String(scalar)}.`,
      }),
    ];
  });
}
