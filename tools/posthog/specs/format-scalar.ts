import type { Format } from './file-names.js';
import type { ScalarNode } from './syntax.js';

// What YAML forbids or reads as a line end, beyond the characters that JSON escapes anyway.
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Surrogate}\u2028\u2029\ufeff\ufffe\uffff]/gu;

// Words that YAML 1.2, or another tool's YAML 1.1, would not read as text.
const NOT_TEXT =
  /^(~|null|true|false|yes|no|on|off|<<|=|[-+]?(\.inf|\.nan|0[box][\da-f_]+|\.?\d[\d_.:]*(e[-+]?\d+)?)|\d{4}-\d\d?-\d\d?([t ]\d.*)?)$/i;

const NEEDS_QUOTES = /^[\s,[\]{}#&*!|>'"%@`?:]|^-(\s|$)|^(---|\.\.\.)|:(\s|$)|\s#|\s$|[\n\t]/;

export interface ScalarPlace {
  format: Format;
  /** Between brackets, where commas and brackets end a word. */
  inFlow: boolean;
  /** The style to keep if the value allows it. */
  style?: ScalarNode['style'];
}

/** A scalar on one line, quoted only if it must be or was before. */
export function scalarText(value: unknown, { format, inFlow, style }: ScalarPlace): string {
  if (typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value))
    return value.toExponential();
  if (typeof value !== 'string') return JSON.stringify(value ?? null);
  if (format === 'yaml' && style !== 'double' && value.search(UNPRINTABLE) < 0 && !/[\n\t]/.test(value)) {
    const isPlain =
      value !== '' && !NEEDS_QUOTES.test(value) && !NOT_TEXT.test(value) && !(inFlow && /[,[\]{}]/.test(value));
    if (isPlain && style !== 'single') return value;
    if (style === 'single' || (/["\\]/.test(value) && !value.includes("'"))) return `'${value.replaceAll("'", "''")}'`;
  }
  return JSON.stringify(value).replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A YAML block scalar with its lines at column `indent`, unless white space at its edges would make it fragile. */
export function blockText(value: string, indent: number, mark: '|' | '>' = '|'): string | undefined {
  const body = value.replace(/\n$/, '');
  if (value.search(UNPRINTABLE) >= 0 || !/^\S/.test(body) || !/\S/.test(body.slice(body.lastIndexOf('\n') + 1)))
    return undefined;
  const lines = body.split('\n').map((line) => line && ' '.repeat(indent) + line);
  return [(lines.length > 1 ? '|' : mark) + (body === value ? '-' : ''), ...lines].join('\n');
}
