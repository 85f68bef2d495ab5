import { isList, type JsonObject } from '../support/json.js';

export interface Token {
  text: string;
  start: number;
  /** The value of a complete string literal. */
  string?: string;
}

const COMMENT = String.raw`(?:--|//|#(?!\d))[^\n]*|/\*[^]*?(?:\*/|$)`;
const quoted = (quote: string): string => String.raw`${quote}(?:[^${quote}\\]|\\[^]|${quote}${quote})*(${quote}?)`;
const TOKEN = new RegExp(String.raw`(${COMMENT})|${quoted("'")}|${quoted('"')}|${quoted('`')}|[\w$]+|\S`, 'g');
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Just enough of HogQL's lexer to tell code from strings and comments, without loading the parser. */
export function tokensOf(sql: string): Token[] {
  return [...sql.matchAll(TOKEN)]
    .filter((match) => match[1] === undefined)
    .map(({ 0: text, 2: closingQuote, index: start }) => {
      if (!closingQuote) return { text, start };
      const unescape = (_: string, escaped?: string): string => (escaped ? (ESCAPES[escaped] ?? escaped) : "'");
      return { text, start, string: text.slice(1, -1).replace(/\\([^])|''/g, unescape) };
    });
}

export function isWord(token: Token | undefined, ...options: string[]): boolean {
  return token !== undefined && options.includes(token.text.toLowerCase());
}

const COLUMN_KEYS = ['select', 'where', 'orderBy', 'columns', 'hiddenColumns', 'pinnedColumns'];

/** The keys of one of PostHog's objects that hold HogQL: a text, or a list of texts. */
export function hogqlKeys(object: JsonObject): string[] {
  const keys = ['math_hogql', 'funnelAggregateByHogQL', 'pathsHogQLExpression'];
  // A query marked sendRawQuery is written in another database's SQL.
  if (object.kind === 'HogQLQuery' && !object.sendRawQuery) keys.push('query');
  if (object.type === 'hogql') keys.push('key', 'property');
  if (object.breakdown_type === 'hogql') keys.push('breakdown');
  if (typeof object.kind === 'string') keys.push(...COLUMN_KEYS);
  return keys.filter((key) => typeof object[key] === 'string' || isList(object[key]));
}

export function holdsColumns(key: string): boolean {
  return COLUMN_KEYS.includes(key);
}

/** Calls `change` for each cohort or action that the text names, and puts what it returns in that place. */
export function mapHogqlReferences(
  sql: string,
  change: (kind: 'cohort' | 'action', target: string | number) => string | number,
): string {
  if (!/cohort|matchesaction/i.test(sql)) return sql;
  const tokens = tokensOf(sql);
  let [result, copied] = ['', 0];
  tokens.forEach((token, index) => {
    const opens = isWord(tokens[index + 1], '(');
    const isCohort = isWord(token, 'cohort') && isWord(tokens[index - 1], 'in');
    if (!isCohort && !(isWord(token, 'matchesaction') && opens)) return;
    const [first, second] = tokens.slice(index + (opens ? 2 : 1), index + 4);
    // An object that is only planned has a negative id.
    const last = first?.text === '-' ? second : first;
    if (!first || !last) return;
    const end = last.start + last.text.length;
    const text = sql.slice(first.start, end);
    const target = /^-?\d{1,15}$/.test(text) ? Number(text) : first.string;
    if (target === undefined) return;
    const changed = change(isCohort ? 'cohort' : 'action', target);
    if (changed === target) return;
    const literal = typeof changed === 'number' ? String(changed) : `'${changed.replace(/['\\]/g, '\\$&')}'`;
    const gap = /\w/.test(sql.charAt(first.start - 1)) ? ' ' : '';
    result += sql.slice(copied, first.start) + gap + literal + (/\w/.test(sql.charAt(end)) ? ' ' : '');
    copied = end;
  });
  return result + sql.slice(copied);
}
