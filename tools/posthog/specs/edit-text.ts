import { UserError } from '../support/errors.js';
import { equal, type JsonObject } from '../support/json.js';
import { Rewrite } from './edit-rewrite.js';
import type { Format } from './file-names.js';
import { formatSpec, hasMembers } from './format-spec.js';
import { withLineEndsOf, withLineFeeds } from './line-ends.js';
import { parseText } from './parse-text.js';
import { type CollectionNode, valueOf } from './syntax.js';

/** `source` changed as little as it takes to mean `newValue`. Throws rather than give text that means anything else. */
export function editedText(source: string, format: Format, newValue: JsonObject): string {
  const text = withLineFeeds(source);
  const { root, faults } = parseText(text, format);
  if (faults[0]) throw new UserError(`${faults[0].message} ${faults[0].hint}`);
  if (equal(root ? valueOf(root) : {}, newValue) && (root || !hasMembers(newValue))) return source;

  // A comment or blank line that follows a new block of text can become part of it. One-line values are immune.
  for (const oneLine of [false, true]) {
    const edited = root
      ? new Rewrite(text, { format, step: indentStep(text, root, format), oneLine }).document(root, newValue)
      : appended(text, formatSpec(newValue, format));
    const result = parseText(edited, format).root;
    if (result && equal(valueOf(result), newValue)) return withLineEndsOf(source, edited);
  }
  throw new UserError('The change cannot be made without disturbing the rest of the file. Make it by hand.');
}

function appended(comments: string, spec: string): string {
  return comments === '' || comments.endsWith('\n') ? comments + spec : `${comments}\n${spec}`;
}

/** The file's own unit of indentation. */
function indentStep(text: string, root: CollectionNode, format: Format): string {
  const indentOf = (offset: number): string | undefined => {
    const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset);
    return /^[ \t]*$/.test(before) ? before : undefined;
  };
  if (format === 'json') return indentOf(root.members[0]?.start ?? 0) || '  ';
  const margin = indentOf(root.start)?.length ?? 0;
  const steps = root.members.map(({ node }) =>
    'members' in node && !node.flow ? indentOf(node.start)?.slice(margin) : '',
  );
  return steps.find(Boolean) ?? '  ';
}
