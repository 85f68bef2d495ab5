// PostHog's personal, secret, OAuth and project keys. A short one counts only at the start of a word.
const API_KEY = /(?<![a-z0-9])ph[xsarc]_[a-z0-9][\w-]{3,}|phx_[\w-]{20,}/gi;

export function findApiKeys(text: string): { key: string; offset: number }[] {
  return [...text.matchAll(API_KEY)].map((match) => ({ key: match[0], offset: match.index }));
}

/** Stars out API keys. The length stays the same, so columns stay true. */
export function maskApiKeys(text: string): string {
  return text.replace(API_KEY, (key) => key.slice(0, 4).padEnd(key.length, '*'));
}
