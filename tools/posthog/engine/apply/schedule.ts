import { ApiError } from '../../api/index.js';
import { groupBy, keyOf } from '../../support/collections.js';
import { messageOf, UserError } from '../../support/errors.js';
import type { Id } from '../../support/references.js';
import { joiningMembers, memberIds } from '../joins.js';
import type { Kind, Remote } from '../kind.js';
import { isDeletion, type Step } from '../step.js';
import { remove } from './remove.js';
import { Skip, type Run, type SpecStep } from './run.js';
import type { Task } from './tasks.js';
import { usersFirst } from './users-first.js';
import { finish, join, write } from './write.js';

/** A member, by slug or raw id, that has to join a container. */
interface Join {
  kind: string;
  target: string | number;
  container: SpecStep;
}

const ALL_WRITES = 'all writes';
const taskOf = (step: Step): string => keyOf(step.kind.name, step.slug);
const lastTaskOf = (step: Step): string => (isDeletion(step) ? `delete ${taskOf(step)}` : taskOf(step));

/** Turns the steps into tasks: what is referred to comes first, containers are finished last, deletions go in reverse. */
export function schedule(run: Run): Map<string, Task> {
  const writes = run.steps.filter((step): step is SpecStep => !isDeletion(step) && step.entry !== undefined);
  const joins = groupBy(
    writes.flatMap((step) => joinsOf(run, step)),
    ({ kind, target }) => keyOf(kind, target),
  );
  const reversed = usersFirst(run.steps, run.owner);
  const opened = new Map<Step, Remote>();
  const tasks = new Map<string, Task>();
  const containersOf = (key: string): SpecStep[] => (joins.get(key) ?? []).map(({ container }) => container);
  const idsOf = (containers: Step[]): Id[] => containers.flatMap((step) => opened.get(step)?.id ?? []);

  for (const step of writes) {
    const { members } = step.kind;
    const containers = containersOf(taskOf(step));
    const references = step.entry.references.filter(({ kind }) => kind !== members?.kind);
    const users = reversed.get(step) ?? [];
    const later = [...reversed].flatMap(([used, first]) => (first.includes(step) ? taskOf(used) : []));
    const needed = references.map(({ kind, target }) => keyOf(kind, target)).filter((key) => !later.includes(key));
    tasks.set(taskOf(step), {
      after: [...needed, ...users.map(lastTaskOf), ...containers.map(taskOf)],
      async run() {
        await run.attempt(step, async () => {
          const stuck = users.find((user) => run.troubles.has(user));
          if (stuck) throw new Skip(`It has to wait for ${stuck.kind.name} ${stuck.slug}, which uses it.`);
          const unfinished = await write(run, step, idsOf(containers));
          if (unfinished) opened.set(step, unfinished);
        });
        if (!opened.has(step)) run.finish(step);
      },
    });
    if (!members) continue;
    tasks.set(`finish ${taskOf(step)}`, {
      after: [taskOf(step), ...memberTasks(run, step, [...joins.keys()])],
      async run() {
        const object = opened.get(step);
        if (object) await run.attempt(step, () => finish(run, step, object));
        run.finish(step);
      },
    });
  }

  for (const [key, [first]] of joins) {
    const kind = run.blueprint.workspace.kinds.find(({ name }) => name === first?.kind);
    if (tasks.has(key) || !first || !kind) continue;
    const containers = containersOf(key);
    tasks.set(key, {
      after: containers.map(taskOf),
      run: () => joinOnly(run, kind, first.target, containers, idsOf(containers)),
    });
  }

  tasks.set(ALL_WRITES, { after: [...tasks.keys()], run: () => Promise.resolve() });
  // A deletion that a write waits for cannot itself wait for all writes, and neither can those that it waits for.
  const early = new Set([...reversed.values()].flat().filter(isDeletion));
  for (const step of early) for (const user of userSteps(step).filter(isDeletion)) early.add(user);
  for (const step of run.steps.filter(isDeletion)) {
    const { object } = step;
    tasks.set(`delete ${taskOf(step)}`, {
      after: [...(early.has(step) ? [] : [ALL_WRITES]), ...userSteps(step).map(lastTaskOf)],
      async run() {
        if (object) await run.attempt(step, () => remove(run, step, object));
        run.finish(step);
      },
    });
  }
  return tasks;
}

function userSteps({ users = [] }: Step): Step[] {
  return users.flatMap((user) => user.step ?? []);
}

function joinsOf({ owner }: Run, container: SpecStep): Join[] {
  const kind = container.kind.members?.kind ?? '';
  return joiningMembers(container, owner).map((id) => ({
    kind,
    target: owner.directory.slugs.of(kind, Number(id)),
    container,
  }));
}

/** A member that is leaving counts too: its own write, made from an earlier read, would put it back. */
function memberTasks(
  { owner }: Run,
  { kind: { members }, entry, comparison, action }: SpecStep,
  everyJoin: string[],
): string[] {
  if (!members) return [];
  const present = memberIds(members, comparison?.observed).map((id) =>
    owner.directory.slugs.of(members.kind, Number(id)),
  );
  const wanted = entry.references.filter(({ kind }) => kind === members.kind).map(({ target }) => target);
  const unknown = action === 'drift' && !comparison ? everyJoin : [];
  return [...[...present, ...wanted].map((target) => keyOf(members.kind, target)), ...unknown];
}

/** The member has no step of its own, so what goes wrong is reported on the containers. */
async function joinOnly(run: Run, kind: Kind, target: string | number, containers: Step[], ids: Id[]): Promise<void> {
  if (run.stopped || !run.owner.directory.exists(kind.name, target)) return;
  try {
    await join(run, kind, run.owner.directory.ids.of(kind.name, target), ids);
  } catch (error) {
    const message = `Could not add ${kind.name} ${target}: ${messageOf(error)}`;
    // A missing scope is the member's, and must not shut out the containers' kind.
    const halts = error instanceof ApiError && error.reason !== 'scope';
    const cause = run.stopped
      ? new Skip(run.stopped)
      : halts
        ? new ApiError(error.reason, message)
        : new UserError(message);
    for (const step of containers) if (!run.troubles.has(step)) run.fail(step, cause);
  }
}
