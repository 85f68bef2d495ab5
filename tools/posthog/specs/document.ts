import type { JsonObject, Path } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import { type Diagnostic, diagnoseFile, diagnoseText } from './diagnostic.js';
import { formatOf } from './file-names.js';
import { withLineFeeds } from './line-ends.js';
import { parseText } from './parse-text.js';
import { sourceOffset } from './scalar-offset.js';
import { type Placed, scalarsOf } from './scalars.js';
import { type CollectionNode, membersAlong, resolved, valueOf } from './syntax.js';
import { readText } from './text.js';

export { diagnoseText } from './diagnostic.js';

/** A file's value, and the way back from any part of it to its place in the file. */
export interface SpecDocument {
  file: string;
  value: JsonObject;
  /** Places a problem at its path or, if that is not in the file, at the nearest ancestor that is. */
  diagnose(problem: Problem): Diagnostic;
  /** Where this scalar stands, preferably not as the spec's own name or id; else the first text that contains it. */
  find(value: string | number): Path | undefined;
  /** The unquoted scalar at `path` as it was typed: `1.10` where the value is 1.1. */
  written(path: Path): string | undefined;
}

export interface DocumentResult {
  document?: SpecDocument;
  diagnostics: Diagnostic[];
}

const IDENTITY_KEYS: Path = ['slug', 'name', 'description', 'tags', 'posthog_id', '$schema'];

export function readDocument(root: string, file: string): DocumentResult {
  const { text, diagnostics } = readText(root, file);
  return text === undefined ? { diagnostics } : parseDocument(file, text);
}

/** The same for text that is already in memory. The name of `file` gives the format. */
export function parseDocument(file: string, source: string, { allowEmpty = false } = {}): DocumentResult {
  const text = withLineFeeds(source);
  const { root, faults } = parseText(text, formatOf(file));
  if (faults.length > 0) {
    return {
      diagnostics: faults.map((fault) => diagnoseText(file, text, fault.offset, { severity: 'error', ...fault })),
    };
  }
  if (!root && !allowEmpty) {
    const message = text.trim() ? 'The file is empty but for comments.' : 'The file is empty.';
    return {
      diagnostics: [diagnoseFile(file, { severity: 'error', message, hint: 'Write a spec in it, or delete it.' })],
    };
  }
  const tree = root ?? { type: 'map', flow: false, members: [], start: 0, end: 0 };
  return { document: documentOf(file, text, tree), diagnostics: [] };
}

function documentOf(file: string, text: string, root: CollectionNode): SpecDocument {
  const value = valueOf(root) as JsonObject;
  const written = (path: Path): string | undefined => {
    const member = membersAlong(root, path)[path.length - 1];
    const node = member && resolved(member.node);
    return node?.type === 'scalar' && node.style === 'plain' ? text.slice(node.start, node.end) : undefined;
  };
  const find = (wanted: string | number): Path | undefined => {
    const all = scalarsOf(value);
    const isIdentity = ({ path }: Placed): number => Number(IDENTITY_KEYS.includes(path[0] ?? ''));
    const ranked = all.sort((a, b) => isIdentity(a) - isIdentity(b));
    const word = String(wanted);
    const match =
      ranked.find(
        ({ scalar, path }) => String(scalar) === word || (typeof scalar === 'number' && written(path) === word),
      ) ?? ranked.find(({ scalar }) => typeof scalar === 'string' && scalar.includes(word));
    return match?.path;
  };
  const diagnose = (problem: Problem): Diagnostic => diagnoseText(file, text, offsetOf(problem, text, root), problem);
  return { file, value, diagnose, find, written };
}

function offsetOf({ path, atKey, offset }: Problem, text: string, root: CollectionNode): number {
  const members = membersAlong(root, path);
  const member = members.at(-1);
  if (!member) return root.start;
  const isFound = members.length === path.length;
  const target = resolved(member.node);
  if (isFound && !atKey && offset !== undefined && target.type === 'scalar') return sourceOffset(text, target, offset);

  // A value that is empty, or that starts on a later line, is best shown by its key.
  const { start, end } = member.node;
  const hasKey = typeof path[members.length - 1] === 'string';
  const isApart = text.slice(member.start, start).includes('\n');
  return start === end || (hasKey && (isApart || (atKey && isFound))) ? member.start : start;
}
