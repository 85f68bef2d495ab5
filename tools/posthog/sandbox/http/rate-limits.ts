import type { Allowance, Budget, RateLimits } from '../options.js';
import { ApiError } from './errors.js';

const CLOUD: Record<Budget, Allowance> = {
  insights: { perMinute: 240, perHour: 1200 },
  crud: { perMinute: 480, perHour: 4800 },
  query: { perMinute: 240, perHour: 2400 },
  // Projects on the older scheme count HogQL apart from other queries.
  hogql: { perMinute: Infinity, perHour: 120 },
};

/** Sliding windows, per key and budget. A refused request is not counted. */
export class RateLimiter {
  private readonly history = new Map<string, number[]>();

  constructor(private readonly clock: () => number = Date.now) {}

  /** Counts a request, or throws the 429. */
  admit(key: string, budget: Budget, limits: RateLimits, older: boolean): void {
    const counted = budget === 'hogql' && !older ? 'query' : budget;
    const usual = counted === 'query' && older ? CLOUD.insights : CLOUD[counted];
    const { perMinute, perHour } = { ...usual, ...limits[counted] };
    const minute = 60_000 * (limits.scale ?? 1);
    const now = this.clock();
    const times = this.history.get(`${counted} ${key}`) ?? [];
    this.history.set(`${counted} ${key}`, times);
    while ((times[0] ?? now) < now - 60 * minute) times.shift();

    const waitFor = (allowed: number, window: number): number =>
      times.length < allowed ? 0 : (times[times.length - allowed] ?? now) + window - now;
    const seconds = Math.ceil(Math.max(waitFor(perMinute, minute), waitFor(perHour, 60 * minute)) / 1000);
    if (seconds > 0) {
      const detail = `Request was throttled. Expected available in ${seconds} second${seconds === 1 ? '' : 's'}.`;
      const error = new ApiError(429, 'throttled_error', 'throttled', detail);
      error.reply.headers = { 'Retry-After': String(seconds) };
      throw error;
    }
    times.push(now);
  }
}
