import type { Format } from './file-names.js';
import { MAX_PROBLEMS } from './limits.js';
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
  if (!root) return { faults };
  const excess = limitFault(root);
  if (excess) return { faults: [excess] };
  if (root.type !== 'map') return { faults: [notAnObject(root.start, root.type === 'list')] };

  const all = [...faults, ...meaningFaults(root, text)].sort((a, b) => a.offset - b.offset);
  return all.length > 0 ? { faults: all.slice(0, MAX_PROBLEMS) } : { root, faults: [] };
}

function notAnObject(offset: number, isList: boolean): Fault {
  const message = `The file holds ${isList ? 'a list' : 'a single value'}, where one object is expected.`;
  return {
    offset,
    message,
    hint: isList ? 'Give each item a file of its own.' : 'Write keys and values, such as "name: Signups".',
  };
}
