import type { Path } from './json.js';

/** Something wrong with one value of a spec. The file layer turns the path into a line and a column. */
export interface Problem {
  severity: 'error' | 'warning';
  path: Path;
  /** What is wrong, as a sentence. */
  message: string;
  /** What to do about it, as a sentence. */
  hint?: string;
  /** Point at the key rather than at its value. */
  atKey?: boolean;
  /** For a place inside a text value such as SQL: its offset there, in UTF-16 units. */
  offset?: number;
}
