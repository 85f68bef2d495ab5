import { renderDiagnostics } from '../render/diagnostics.js';
import { plain } from '../render/terminal.js';
import { maskApiKeys } from '../support/api-keys.js';
import { UserError } from '../support/errors.js';

/** A problem at a place in a file. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Relative to the workspace, with forward slashes. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units as editors count. */
  column: number;
  message: string;
  /** What to do about it. */
  hint?: string;
  /** The offending line. */
  excerpt?: string;
}

export type Remark = Pick<Diagnostic, 'severity' | 'message' | 'hint'>;

export class InvalidSpecs extends UserError {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(renderDiagnostics(diagnostics, plain));
  }
}

/** A diagnostic at `offset`, in UTF-16 units, of a file's text. */
export function diagnoseText(file: string, text: string, offset: number, remark: Remark): Diagnostic {
  const at = Math.max(0, Math.min(offset, text.length));
  const lineEnds = /\r\n?|\n|$/g;
  let [line, start] = [1, 0];
  let end = lineEnds.exec(text);
  while (end?.[0] && lineEnds.lastIndex <= at) {
    [line, start] = [line + 1, lineEnds.lastIndex];
    end = lineEnds.exec(text);
  }
  const excerpt = maskApiKeys(text.slice(start, end?.index));
  const column = Math.min(at - start, excerpt.length) + 1;
  return { ...diagnoseFile(file, remark), line, column, ...(excerpt.trim() && { excerpt }) };
}

/** A diagnostic about a file or folder as a whole. */
export function diagnoseFile(file: string, { severity, message, hint }: Remark): Diagnostic {
  return {
    severity,
    file,
    line: 1,
    column: 1,
    message: maskApiKeys(message),
    ...(hint && { hint: maskApiKeys(hint) }),
  };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function byPosition(a: Diagnostic, b: Diagnostic): number {
  return a.line - b.line || a.column - b.column;
}
