import { execFile } from 'node:child_process';
import { InvalidSpecs } from '../specs/diagnostic.js';
import { parseDocument, type DocumentResult } from '../specs/document.js';
import { decode } from '../specs/encoding.js';
import { isPassedOver, isSpecName } from '../specs/file-names.js';
import { codeOf, UserError } from '../support/errors.js';
import { FOLDER, trackingPlanOf, type TrackingPlan } from './read.js';

export type Revision = TrackingPlan & { commit: string };

const LINK = '120000';

/** Runs git with no shell. The output is bytes, since a spec may be in UTF-16. */
function git(root: string, words: string[], lines: string[] = []): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { cwd: root, encoding: 'buffer', maxBuffer: Infinity } as const;
    const child = execFile('git', words, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (codeOf(error) === 'ENOENT') return reject(new UserError('Comparing revisions needs git. Install it.'));
      const remedy = 'Comparing revisions needs the workspace to be in a git repository.';
      reject(new UserError(`git failed in ${root}: ${stderr.toString().trim() || error.message}\n${remedy}`));
    });
    // If git has already gone, its exit status says why.
    child.stdin?.on('error', () => undefined).end(lines.map((line) => `${line}\n`).join(''));
  });
}

/** The ref goes to git as input rather than as an argument, so it can never be taken for an option. */
async function commitOf(root: string, ref: string): Promise<string> {
  const answer = /^[^\0\r\n]+$/.test(ref) ? await git(root, ['cat-file', '--batch-check'], [`${ref}^{commit}`]) : '';
  const commit = /^([0-9a-f]{40,}) commit \d+\n$/.exec(answer.toString())?.[1];
  if (commit) return commit;
  const shallow = (await git(root, ['rev-parse', '--is-shallow-repository'])).toString().trim() === 'true';
  const remedy = shallow
    ? 'This clone is shallow: run "git fetch --unshallow --tags", or give actions/checkout "fetch-depth: 0".'
    : 'Name a branch, a tag or a commit, such as origin/main or HEAD~1, and fetch it if it is not here yet.';
  throw new UserError(`git knows no commit ${JSON.stringify(ref)}. ${remedy}`);
}

/** The tracking plan as it was at a git ref. It is empty if the folder was not there. */
export async function readRevision(root: string, ref: string): Promise<Revision> {
  const commit = await commitOf(root, ref);
  const unreadable = (file: string): UserError =>
    new UserError(`At ${ref}, ${file} leads to files that git does not hold there. Compare with another revision.`);
  // Run in the workspace, ls-tree takes and gives paths from there.
  const listing = (await git(root, ['ls-tree', '-r', '-z', commit, '--', FOLDER])).toString();
  const files = [...listing.matchAll(/(\d+) (\w+) (\w+)\t([^\0]+)\0/g)].flatMap(
    ([, mode, type, id = '', file = '']) => {
      if (file.split('/').some(isPassedOver)) return [];
      const mayBeFolder = type !== 'blob' || (mode === LINK && !/\.\w+$/.test(file));
      if (mayBeFolder || (mode === LINK && file.includes('\n'))) throw unreadable(file);
      return isSpecName(file) ? [{ file, name: mode === LINK ? `${commit}:./${file}` : id }] : [];
    },
  );

  const names = files.map(({ name }) => name);
  let rest = await git(root, ['cat-file', '--batch', '--follow-symlinks'], names);
  const documents = files.map(({ file }) => {
    const start = rest.indexOf('\n') + 1;
    const size = /^\w+ blob (\d+)\n/.exec(rest.toString('latin1', 0, start))?.[1];
    if (size === undefined) throw unreadable(file);
    const bytes = rest.subarray(start, start + Number(size));
    rest = rest.subarray(start + bytes.length + 1);
    return documentOf(file, bytes);
  });
  return { commit, ...trackingPlanOf(documents) };
}

function documentOf(file: string, bytes: Buffer): DocumentResult {
  try {
    return parseDocument(file, decode(bytes, file).text);
  } catch (error) {
    if (error instanceof InvalidSpecs) return { diagnostics: error.diagnostics };
    throw error;
  }
}
