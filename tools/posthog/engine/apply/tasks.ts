import PQueue from 'p-queue';

export interface Task {
  /** The keys of the tasks to wait for. One that does not exist is nothing to wait for. */
  after: string[];
  /** Must not reject. */
  run(): Promise<void>;
}

// Limiting whole tasks rather than requests keeps each write close behind the read that it rests on.
const AT_ONCE = 16;

/** Runs each task as soon as those before it have ended. */
export async function runTasks(tasks: Map<string, Task>): Promise<void> {
  const queue = new PQueue({ concurrency: AT_ONCE });
  const started = new Map<string, Promise<void>>();
  const visiting = new Set<string>();
  const start = (key: string): Promise<void> | undefined => {
    const task = tasks.get(key);
    // Objects in PostHog can refer to each other in a loop; the edge that closes it is dropped.
    if (!task || started.has(key) || visiting.has(key)) return started.get(key);
    visiting.add(key);
    const done = Promise.all(task.after.flatMap((other) => start(other) ?? [])).then(() => queue.add(() => task.run()));
    started.set(key, done);
    return done;
  };
  await Promise.all([...tasks.keys()].flatMap((key) => start(key) ?? []));
}
