import type { ErrorCode } from 'yaml';
import type { Fault } from './syntax.js';

const QUOTE = 'If this is text, put it in quotes.';
const ALIGN = 'Line it up with the keys or items that it belongs with.';

const EXPLANATIONS: Partial<Record<ErrorCode, [cause: string | undefined, hint: string]>> = {
  TAB_AS_INDENT: ['a tab is used for indentation', 'Indent with spaces.'],
  BAD_INDENT: [undefined, `${ALIGN} Check too that each bracket above it is closed.`],
  BLOCK_AS_IMPLICIT_KEY: [
    'a second key starts inside this value',
    'If the text contains ": ", put it in quotes. Otherwise check the indentation of the next line.',
  ],
  MULTILINE_IMPLICIT_KEY: ['this is not of the form "key: value"', 'Put a colon and a space after the key.'],
  BAD_DQ_ESCAPE: [undefined, 'In double quotes a backslash is written \\\\. In single quotes it needs no escape.'],
  UNEXPECTED_TOKEN: [
    undefined,
    'If the value is text, put all of it in quotes. Otherwise check the brackets and indentation.',
  ],
  BAD_SCALAR_START: [undefined, QUOTE],
  MISSING_CHAR: [undefined, 'Check the quotes, brackets, colons and indentation here and on the line above.'],
};

/** The parser's error in a spec author's words, with a remedy. */
export function explainYamlError(error: { code?: ErrorCode; pos: number[]; message: string }, text: string): Fault {
  const start = error.pos[0] ?? 0;
  const offset = Math.min(start + text.slice(start).search(/[^ ]|$/), text.trimEnd().length);
  if (error.code === 'TAG_RESOLVE_FAILED') {
    const message = `The YAML tag ${text.slice(offset, error.pos[1])} is unknown, or does not fit its value.`;
    return { offset, message, hint: `Remove it. ${QUOTE}` };
  }
  const [cause, hint] = (error.code && EXPLANATIONS[error.code]) ?? [
    undefined,
    `${QUOTE} Otherwise check its indentation.`,
  ];
  const original = error.message.slice(0, 120).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  return { offset, message: `Invalid YAML: ${cause ?? original}.`, hint };
}
