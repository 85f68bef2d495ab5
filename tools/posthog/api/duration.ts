import { count } from '../support/words.js';

const SECONDS: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600 };

/** Seconds, from `90`, `90s`, `15m`, `1h` or `1h30m`. */
export function parseDuration(text: string): number | undefined {
  const compact = text.trim().toLowerCase();
  if (/^\d+(\.\d+)?$/.test(compact)) return Number(compact);
  if (!/^(\d+(\.\d+)?(ms|s|m|h))+$/.test(compact)) return undefined;
  const parts = [...compact.matchAll(/([\d.]+)([a-z]+)/g)];
  return parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (SECONDS[unit] ?? 0), 0);
}

/** `45 seconds`, `2 minutes 5 seconds` */
export function formatDuration(seconds: number): string {
  if (seconds < 60) return count(Math.round(seconds * 1000) / 1000, 'second');
  const whole = Math.ceil(seconds);
  const parts = { hour: Math.floor(whole / 3600), minute: Math.floor(whole / 60) % 60, second: whole % 60 };
  return Object.entries(parts)
    .flatMap(([unit, amount]) => (amount > 0 ? [count(amount, unit)] : []))
    .join(' ');
}
