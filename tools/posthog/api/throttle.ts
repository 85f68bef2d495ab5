import { setTimeout as sleep } from 'node:timers/promises';
import { formatDuration } from './duration.js';
import { ApiError } from './errors.js';

const MAX_ROUNDS = 8;
const STOP_AT_LEAST_MS = 60_000;
const WHY = "PostHog's rate limit";

export interface ThrottleOptions {
  /** The longest single wait that a 429 may ask for. Default: 900. */
  maxWaitSeconds?: number;
  /** Ends waits and fails unsent writes. Requests in flight finish, and reads still go through. */
  signal?: AbortSignal;
  /** Called each second of a wait, and with 0 when it is over. */
  onWait?: (secondsLeft: number, why: string) => void;
}

/** Milliseconds to wait, from a Retry-After of seconds or a date. A date is read against the server's own clock. */
export function retryAfter(headers: Headers, now: number): number | undefined {
  const value = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Math.min(Number(value), 1e9) * 1000;
  const date = /[a-z]{3}/i.test(value) ? Date.parse(value) : NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, date - (Date.parse(headers.get('date') ?? '') || now));
}

/** The pause that all requests share after a 429. */
export class Throttle {
  /** Rises with each pause. Requests that were in flight together and all got a 429 count as one refusal. */
  round = 0;
  private refusals = 0;
  private resumeAt = 0;
  private countdown: Promise<void> | undefined;
  private stop: { error: ApiError; until: number } | undefined;
  private readonly options: ThrottleOptions;
  private wake = new AbortController();

  constructor(options: ThrottleOptions) {
    this.options = options;
  }

  /** Resolves when a request may be sent or the user has interrupted, and throws if waiting was given up. */
  async pass(): Promise<void> {
    while (this.isPaused()) await (this.countdown ??= this.countDown().finally(() => (this.countdown = undefined)));
    if (this.stop && Date.now() < this.stop.until) throw this.stop.error;
  }

  pausedSince(time: number): boolean {
    return this.resumeAt > time;
  }

  succeeded(): void {
    this.refusals = 0;
  }

  /** Takes the 429 of a request that was sent in `round`. */
  refused(headers: Headers, round: number): void {
    if (round === this.round) [this.round, this.refusals] = [this.round + 1, this.refusals + 1];
    const now = Date.now();
    const maxWait = this.options.maxWaitSeconds ?? 900;
    const backOff = Math.min(125 * 2 ** this.refusals, 8000, maxWait * 1000);
    const wait = retryAfter(headers, now) ?? backOff;
    if (wait > maxWait * 1000) {
      const asked = `asks for a wait of ${formatDuration(wait / 1000)}`;
      this.giveUp(`${asked}, which is over --max-wait (${formatDuration(maxWait)})`, wait, now + wait);
    } else if (this.refusals >= MAX_ROUNDS) {
      const rest = Math.max(wait, STOP_AT_LEAST_MS);
      this.giveUp(`refused ${MAX_ROUNDS} attempts in a row`, rest, now + rest);
    } else {
      this.resumeAt = Math.max(this.resumeAt, now + wait);
    }
  }

  private giveUp(cause: string, wait: number, until: number): void {
    const time = new Date(Math.ceil(until / 1000) * 1000).toISOString().replace('T', ' ').slice(0, 19);
    const message = `${WHY} (429) ${cause}. Run the command again in ${formatDuration(wait / 1000)}, after ${time} UTC.`;
    if (!this.stop || until > this.stop.until) {
      this.stop = { error: new ApiError('throttled', message, { status: 429, code: 'throttled' }), until };
    }
    this.refusals = 0;
    this.wake.abort();
  }

  private isPaused(): boolean {
    const now = Date.now();
    return now < this.resumeAt && !this.options.signal?.aborted && now >= (this.stop?.until ?? 0);
  }

  private async countDown(): Promise<void> {
    const { signal, onWait } = this.options;
    const wake = (this.wake = new AbortController());
    const interrupt = (): void => wake.abort();
    signal?.addEventListener('abort', interrupt);
    let shown = 0;
    while (this.isPaused() && !wake.signal.aborted) {
      const left = Math.max(1, this.resumeAt - Date.now());
      if (Math.ceil(left / 1000) !== shown) onWait?.((shown = Math.ceil(left / 1000)), WHY);
      await sleep(left % 1000 || 1000, undefined, { signal: wake.signal }).catch(() => undefined);
    }
    signal?.removeEventListener('abort', interrupt);
    onWait?.(0, WHY);
  }
}
