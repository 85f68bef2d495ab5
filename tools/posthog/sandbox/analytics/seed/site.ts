import { modulo } from '../time/calendar.js';
import type { Weights } from './dice.js';

// The made-up developer tool behind the seeded events: its pages, audience and prices.

const weights = (shares: Record<string, number>): Weights<string> => Object.entries(shares);

export const ORIGIN = 'https://acme.example';
export const POSTS = ['/blog/preview-deploys', '/blog/faster-builds', '/blog/zero-downtime'];
export const LANDING_PAGES = weights({ '/': 0.46, '/docs': 0.25, '/pricing': 0.12, blog: 0.12, '/changelog': 0.05 });
export const PAGES = weights({
  '/docs': 0.34,
  '/docs/quickstart': 0.26,
  '/pricing': 0.2,
  '/': 0.12,
  '/changelog': 0.08,
});
export const BROWSERS = weights({ Chrome: 0.58, Firefox: 0.2, Safari: 0.16, 'Microsoft Edge': 0.06 });
export const REFERRERS = weights({
  'www.google.com': 0.4,
  $direct: 0.3,
  'github.com': 0.22,
  'news.ycombinator.com': 0.08,
});
export const PACKAGE_MANAGERS = weights({ npm: 0.48, pnpm: 0.28, yarn: 0.13, bun: 0.11 });
export const SIGN_UP_METHODS = weights({ github: 0.6, google: 0.24, email: 0.16 });
export const FAILURES = weights({ build_error: 0.6, timeout: 0.25, missing_env: 0.15 });
export const PLANS: Weights<{ plan: string; amount: number }> = [
  [{ plan: 'pro', amount: 20 }, 0.72],
  [{ plan: 'team', amount: 99 }, 0.28],
];

/** Sunday first. */
const WEEKDAY_TRAFFIC = [0.5, 1.1, 1.25, 1.25, 1.2, 1, 0.5];

export function trafficOn(day: number): number {
  // 1 January 1970 was a Thursday.
  return WEEKDAY_TRAFFIC[modulo(day + 4, 7)] ?? 1;
}
