import { dirname, join } from 'node:path';
import type { Diagnostic } from '../../specs/diagnostic.js';
import { notInTaxonomy } from '../../specs/workspace-taxonomy.js';
import type { Workspace } from '../../specs/workspace-types.js';
import { inspectWorkspace } from '../../specs/workspace.js';
import { unique } from '../../support/collections.js';
import { UserError } from '../../support/errors.js';
import { isTaken, wayTo, type Write } from '../files.js';
import type { Repository } from '../repository.js';
import type { Settings } from './choose.js';
import { allowsEvent, placeholderEvent, taxonomyOf, withEvents } from './taxonomy.js';
import type { NewSpec, Template } from './template.js';
import { missingEvents } from './tracking-plan.js';

/** All that `new` would write, checked as a whole. */
export interface Draft {
  /** Relative to the repository's root, with what others refer to first. */
  writes: Write[];
  /** How many events got a spec because events/ is new. */
  draftedEvents: number;
  /** The events that are added to the taxonomy. */
  listedEvents: string[];
  /** What validate would say that it does not say now. */
  problems: Diagnostic[];
}

export async function draftSpecs(
  workspace: Workspace,
  repository: Repository,
  template: Template,
  { event: given = [], ...request }: Settings & { slug: string },
): Promise<Draft> {
  const { root, kinds, config, entries } = workspace;
  const taxonomy = taxonomyOf(workspace);
  const [first = placeholderEvent(workspace, taxonomy), ...rest] = given;
  const filesOf = (specs: NewSpec[]): [string, string][] => specs.map((spec) => fileOf(spec, workspace, repository));
  const asked = new Map(filesOf(template({ ...request, events: [first, ...rest] }, entries)));
  let after = await inspectWorkspace(root, kinds, asked);
  const events = filesOf(missingEvents(workspace, after));
  const files = new Map([...events, ...asked]);
  if (events.length > 0) after = await inspectWorkspace(root, kinds, files);

  // An event that was typed may be a typo, which is what the taxonomy is there to catch.
  const used = after.entries.flatMap((entry) => (asked.has(entry.file) ? entry.events.map(({ event }) => event) : []));
  const listedEvents = unique(used).filter((event) => !allowsEvent(taxonomy, event) && !given.includes(event));
  const mended = new Set(listedEvents.map((event) => notInTaxonomy(event, config.taxonomy ?? '')));
  const isOld = ({ file, message }: Diagnostic): boolean =>
    workspace.diagnostics.some((old) => old.file === file && old.message === message);

  const writes: Write[] = [...files].map(([file, text]) => ({ file: wayTo(repository.top, join(root, file)), text }));
  if (taxonomy && listedEvents.length > 0) {
    const { path, text } = taxonomy;
    writes.unshift({ file: wayTo(repository.top, path), text: withEvents(text, listedEvents), before: text });
  }
  const problems = after.diagnostics.filter((problem) => !mended.has(problem.message) && !isOld(problem));
  return { writes, draftedEvents: events.length, listedEvents, problems };
}

/** The spec's path in the workspace, and its text. */
function fileOf({ kind, slug, body }: NewSpec, workspace: Workspace, { schemas }: Repository): [string, string] {
  const file = `${workspace.kinds.find(({ name }) => name === kind)?.folder}/${slug}.yaml`;
  const path = join(workspace.root, file);
  const rival = workspace.entries.find((entry) => entry.kind.name === kind && entry.slug === slug);
  if (rival || isTaken(path)) {
    const cause = rival ? `The ${kind} slug "${slug}" is taken by ${rival.file}` : `${file} exists`;
    throw new UserError(`${cause}. Choose another slug. Nothing was written.`);
  }
  const schema = encodeURI(wayTo(dirname(path), join(schemas, `${kind}.json`)));
  return [file, `# yaml-language-server: $schema=${schema}\n${body}`];
}
