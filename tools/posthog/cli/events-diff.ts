import { kinds } from '../kinds/index.js';
import { renderDiagnostics } from '../render/diagnostics.js';
import { paintFor } from '../render/terminal.js';
import { hasErrors } from '../specs/diagnostic.js';
import { findWorkspace } from '../specs/locate.js';
import type { Entry } from '../specs/workspace-types.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { unique } from '../support/collections.js';
import { UserError } from '../support/errors.js';
import { affectedFinder } from '../tracking-plan/affected.js';
import { changesBetween, stepOf } from '../tracking-plan/changes.js';
import { FOLDER, readTrackingPlan } from '../tracking-plan/read.js';
import { diffMarkdown, diffText, type PlanDiff } from '../tracking-plan/render.js';
import { readRevision } from '../tracking-plan/revision.js';
import { print, printAside, printJson, warn } from './output.js';
import type { Format } from './planning.js';
import { reportProblems, type DirOption } from './workspace.js';

export interface DiffOptions extends DirOption {
  format: Format;
  failOnBreaking?: boolean;
}

export async function diff(ref: string, { dir, format, failOnBreaking }: DiffOptions): Promise<void> {
  const root = findWorkspace(dir);
  const now = readTrackingPlan(root);
  reportProblems(root, now.diagnostics);
  const then = await readRevision(root, ref);
  if (hasErrors(then.diagnostics)) {
    const located = then.diagnostics.map((problem) => ({ ...problem, file: `${ref}:${problem.file}` }));
    printAside(`${renderDiagnostics(located, paintFor(process.stderr))}\n\n`);
    throw new UserError(`The tracking plan was not valid at ${ref}. Compare with a revision where it was.`);
  }
  if (now.events.length + then.events.length === 0) warn(`${root} has no specs in ${FOLDER}/, and had none at ${ref}.`);

  const found = changesBetween(then.events, now.events);
  const step = stepOf(found);
  const affectedBy = affectedFinder(step === 'major' ? await readableSpecs(root) : [], found);
  const changes = found.map((change) =>
    change.step === 'major' ? { ...change, affected: affectedBy(change) } : change,
  );
  const result: PlanDiff = { format_version: 1, ref, commit: then.commit, step, changes };
  if (format === 'json') printJson(result);
  else print(format === 'markdown' ? diffMarkdown(result) : diffText(result, paintFor(process.stdout)));
  if (failOnBreaking && step === 'major') process.exitCode = 2;
}

/** A spec that still uses a removed event is invalid, and is just what is being looked for. */
async function readableSpecs(root: string): Promise<Entry[]> {
  const lenient = kinds.map((kind) => ({ ...kind, checkWorkspace: undefined }));
  const { entries, diagnostics } = await inspectWorkspace(root, lenient);
  const read = new Set(entries.map(({ file }) => file));
  const unread = unique(
    diagnostics.flatMap(({ severity, file }) => (severity === 'error' && !read.has(file) ? file : [])),
  );
  if (unread.length > 0) warn(`These could not be read, and may be affected too: ${unread.join(', ')}. Run validate.`);
  return entries;
}
