import { ApiError, type Api } from '../../api/index.js';
import type { Entry } from '../../specs/workspace-types.js';
import { messageOf } from '../../support/errors.js';
import { isObject } from '../../support/json.js';
import type { Owner } from '../compare.js';
import type { Remote, State } from '../kind.js';
import type { Outcome } from '../plan-types.js';
import type { Blueprint, RunOptions, Step } from '../step.js';
import { Backups } from './backups.js';

export interface ApplyOptions extends RunOptions {
  /** Once aborted, writes in flight finish and no more are begun. */
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

export type SpecStep = Step & { entry: Entry };

/** A write to be read back. */
export interface Written {
  step: SpecStep;
  /** The fields just before it; empty for a create. */
  before: State;
  response: Remote;
}

/** Thrown for a step that is not tried because of something else. */
export class Skip extends Error {}

/** The state of one apply. */
export class Run {
  readonly owner: Owner;
  readonly backups: Backups;
  readonly written = new Map<Step, Written>();
  readonly writtenFiles = new Set<string>();
  readonly troubles = new Map<Step, Pick<Outcome, 'status' | 'message'>>();
  /** Steps whose id could not be written into the spec, with what to do about it. */
  readonly unrecorded = new Map<Step, string>();
  private readonly done = new Set<Step>();
  private readonly forbidden = new Set<string>();
  private halted?: string;

  constructor(
    readonly blueprint: Blueprint,
    readonly api: Api,
    readonly steps: Step[],
    readonly options: ApplyOptions,
  ) {
    this.owner = blueprint.owner;
    this.backups = new Backups(blueprint.workspace.root);
  }

  get stopped(): string | undefined {
    return this.options.signal?.aborted ? 'The apply was interrupted.' : this.halted;
  }

  /** Does one part of a step, unless an earlier part failed, and records what goes wrong. */
  async attempt(step: Step, work: () => Promise<void>): Promise<void> {
    if (this.troubles.has(step)) return;
    try {
      if (this.stopped) throw new Skip(this.stopped);
      if (this.forbidden.has(step.kind.name)) throw new Skip(`The key lacks the scope ${step.kind.scope}:write.`);
      await work();
    } catch (error) {
      this.fail(step, error);
    }
  }

  fail(step: Step, error: unknown): void {
    const reason = error instanceof ApiError ? error.reason : undefined;
    if (reason === 'scope') this.forbidden.add(step.kind.name);
    const repeated = reason === 'throttled' && this.halted !== undefined;
    if (reason === 'key' || reason === 'project' || reason === 'throttled') this.halted ??= 'The apply had to stop.';
    const skipped = error instanceof Skip || reason === 'interrupted' || repeated;
    const message = repeated ? this.halted : messageOf(error);
    this.troubles.set(step, approvalOf(error) ?? { status: skipped ? 'skipped' : 'failed', message });
  }

  finish(step: Step): void {
    this.done.add(step);
    this.options.onProgress?.(this.done.size, this.steps.length);
  }
}

/** An approval policy turns a write into a request that PostHog replays once people have agreed. */
function approvalOf(error: unknown): Pick<Outcome, 'status' | 'message'> | undefined {
  if (!(error instanceof ApiError) || error.status !== 409 || !isObject(error.body)) return undefined;
  const { status, change_request_id: id } = error.body;
  if (status !== 'approval_required') return undefined;
  const request = typeof id === 'string' || typeof id === 'number' ? `change request ${id}` : 'a change request';
  return {
    status: 'pending',
    message: `It waits for approval in PostHog as ${request}, and takes effect once approved.`,
  };
}
