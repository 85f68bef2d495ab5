import { characters, trimmed } from '../support/words.js';

/** The line that says who manages an object: `[managed: acme-web/paid-orders 1k3f9a0c1d]`. */
export interface Marker {
  workspace: string;
  slug: string;
  fingerprint: string;
  /** Set while a change that takes several requests is unfinished: hashes of the parts that were there before it. */
  pending?: string;
}

// The app's Markdown editor may put a backslash before a bracket or an underscore.
const MARKER =
  /\\?\[managed: ([^\s/[\]]{1,200})\/([a-z0-9-]{1,400}) ([a-z0-9.-]{1,2000})( pending(?::([a-z0-9]{1,8000}))?)?\\?\]/g;

/** Splits a description into its marker and the text that people wrote before and after it. */
export function readMarker(description: string | null | undefined): { text: string; marker?: Marker } {
  const whole = description ?? '';
  const [match] = whole.includes('[managed: ') ? whole.matchAll(MARKER) : [];
  if (!match) return { text: trimmed(whole) };
  const [found, workspace = '', slug = '', fingerprint = '', pending, parts = ''] = match;
  const around = [whole.slice(0, match.index), whole.slice(match.index + found.length)];
  return {
    text: around.map(trimmed).filter(Boolean).join('\n'),
    marker: { workspace: workspace.replaceAll('\\', ''), slug, fingerprint, ...(pending ? { pending: parts } : {}) },
  };
}

export function formatMarker({ workspace, slug, fingerprint, pending }: Marker): string {
  const state = pending === undefined ? '' : pending ? ` pending:${pending}` : ' pending';
  return `[managed: ${workspace}/${slug} ${fingerprint}${state}]`;
}

/** The text with the marker on a line of its own, or undefined where the two do not fit within the limit. */
export function withMarker(text: string, marker: Marker, limit: number): string | undefined {
  // Text may hold a second marker that someone pasted. The first one counts, so ours then has to lead.
  const parts = readMarker(text).marker ? [formatMarker(marker), text] : [text, formatMarker(marker)];
  const marked = parts.filter(Boolean).join('\n\n');
  return characters(marked) <= limit ? marked : undefined;
}
