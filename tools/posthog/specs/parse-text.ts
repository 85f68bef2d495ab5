import type { Format } from './file-names.js';
import { MAX_PROBLEMS } from './limits.js';
import { lineEnd, lineStart } from './lines.js';
import { limitFault, meaningFaults } from './syntax-checks.js';
import { parseJson } from './syntax-json.js';
import { parseYaml } from './syntax-yaml.js';
import type { CollectionNode, Fault } from './syntax.js';

/** Parses text whose lines end in `\n` as one object. With neither `root` nor faults, it holds only comments, or nothing. */
export function parseText(text: string, format: Format): { root?: CollectionNode; faults: Fault[] } {
  const conflict = text.search(/^(<{7}|>{7})( |$)/m);
  if (conflict >= 0) {
    const hint = 'Resolve the conflict and remove the lines of <<<<<<<, ======= and >>>>>>>.';
    return { faults: [{ offset: conflict, message: 'The file has merge-conflict markers.', hint }] };
  }

  const { root, faults } = format === 'json' ? parseJson(text) : parseYaml(text);
  if (!root) return { faults: faults.map((fault) => pastedFault(text, fault) ?? fault) };
  const excess = limitFault(root);
  if (excess) return { faults: [excess] };
  if (root.type !== 'map')
    return { faults: [pastedFault(text, { offset: root.start }) ?? notAnObject(root.start, root.type === 'list')] };

  const all = [...faults, ...meaningFaults(root, text)].sort((a, b) => a.offset - b.offset);
  return all.length > 0 ? { faults: all.slice(0, MAX_PROBLEMS) } : { root, faults: [] };
}

/** The real cause of a syntax error, if it came along with text that was pasted from a web page or a chat. */
function pastedFault(text: string, { offset }: Pick<Fault, 'offset'>): Fault | undefined {
  const start = lineStart(text, offset);
  const line = text.slice(start, lineEnd(text, offset));
  if (line.startsWith('```')) {
    return {
      offset: start,
      message: 'This is the fence of a Markdown code block.',
      hint: 'Remove the lines that start with ```.',
    };
  }
  const beforeSpace = /^[ \t-]*(?:["\w$]+:)?(?=\u00a0)/.exec(line)?.[0];
  if (beforeSpace === undefined) return undefined;
  return {
    offset: start + beforeSpace.length,
    message: 'This is a no-break space.',
    hint: 'Replace it with an ordinary space.',
  };
}

function notAnObject(offset: number, isList: boolean): Fault {
  const message = `The file holds ${isList ? 'a list' : 'a single value'}, where one object is expected.`;
  return {
    offset,
    message,
    hint: isList ? 'Give each item a file of its own.' : 'Write keys and values, such as "name: Signups".',
  };
}
