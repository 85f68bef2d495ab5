import type { HogQLParser } from '@posthog/hogql-parser';
import { isList, objectOf, type Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';
import { hogqlKeys, holdsColumns } from '../hogql.js';
import { get, objectsIn } from '../tree.js';
import { error, OVERRIDE } from './problems.js';

export interface SqlError {
  message: string;
  /** In UTF-16 units. */
  offset: number;
}

let loading: Promise<HogQLParser> | undefined;

/** The grammar's own errors, as against those of the lexer and of the rules applied after parsing. */
const GRAMMAR_ERROR = /^(mismatched|extraneous|no viable|missing|token recognition)/;

function unitsIn(text: string, codePoints: number): number {
  return [...text].slice(0, codePoints).join('').length;
}

/** The offset of a grammar error counts bytes up to the start of its line, and code points from there. */
function grammarOffset(sql: string, offset: number): number {
  const bytes = Buffer.from(sql);
  const lineStart = offset === 0 ? 0 : bytes.lastIndexOf('\n', offset - 1) + 1;
  const before = bytes.subarray(0, lineStart).toString().length;
  return before + unitsIn(sql.slice(before), offset - lineStart);
}

/** In place of the grammar's message, which can list a hundred tokens that it would have accepted. */
function grammarMessage(rest: string): string {
  const [found] = /[\w$]+|\S/u.exec(rest) ?? [];
  if (found === undefined) return 'The SQL ends too early.';
  return /^['"`]$/.test(found) && !rest.includes(found, 1)
    ? 'The SQL has a quote that is never closed.'
    : `The SQL has a syntax error at ${JSON.stringify(found)}.`;
}

/** The first syntax error in a HogQL statement, or in an expression. Placeholders are allowed; names are not checked. */
export async function checkSql(sql: string, form: 'select' | 'expression' = 'select'): Promise<SqlError | undefined> {
  loading ??= import('@posthog/hogql-parser').then((module) => module.default());
  const parser = await loading;
  const result = objectOf(JSON.parse(form === 'select' ? parser.parseSelect(sql) : parser.parseExpr(sql)));
  if (result.error !== true) return undefined;
  const [message, start] = [String(result.message), Number(get(result, 'start.offset') ?? 0)];
  if (!GRAMMAR_ERROR.test(message)) return { message: message.replace(/\.?$/, '.'), offset: unitsIn(sql, start) };
  const offset = Math.min(grammarOffset(sql, start), sql.trimEnd().length);
  return { message: grammarMessage(sql.slice(offset)), offset };
}

export interface SqlPlace {
  path: Path;
  sql: string;
  form: 'select' | 'expression';
}

/** The HogQL in a spec, whether in PostHog's own keys or in the shorthand's. */
export function sqlPlaces(spec: unknown): SqlPlace[] {
  return objectsIn(spec).flatMap(([object, path]) => {
    const keys = [...hogqlKeys(object).filter((key) => !holdsColumns(key)), 'sql', 'aggregate_by', 'expression'];
    return keys.flatMap((key): SqlPlace[] => {
      const value = object[key];
      const form =
        key === 'query' || (key === 'sql' && (object.kind === 'sql' || object.kind === 'query'))
          ? 'select'
          : 'expression';
      const texts = isList(value)
        ? value.map((sql, index) => ({ sql, at: [key, index] }))
        : [{ sql: value, at: [key] }];
      return texts.flatMap(({ sql, at }) =>
        typeof sql === 'string' && sql ? [{ path: [...path, ...at], sql, form }] : [],
      );
    });
  });
}

// The parser is slow, and import and pull read each spec several times.
const checked = new Map<string, SqlError | undefined>();
const MOST_REMEMBERED = 5000;

async function checkOnce({ sql, form }: SqlPlace): Promise<SqlError | undefined> {
  const key = `${form} ${sql}`;
  if (checked.has(key)) return checked.get(key);
  const found = await checkSql(sql, form);
  if (checked.size < MOST_REMEMBERED) checked.set(key, found);
  return found;
}

export async function sqlProblems(places: SqlPlace[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const place of places) {
    const found = await checkOnce(place);
    if (found)
      problems.push({ ...error(place.path, found.message, `Correct the SQL. ${OVERRIDE}`), offset: found.offset });
  }
  return problems;
}
