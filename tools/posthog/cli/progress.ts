import { oneLine } from '../render/terminal.js';

const ERASE_LINE = '\r\u001b[2K';
let shown = false;

/** One line that rewrites itself on a terminal, and nothing in a pipe. Any other output clears it. */
export function progress(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  process.stderr.write(ERASE_LINE + oneLine(text).slice(0, (process.stderr.columns || 80) - 1));
  shown = true;
}

export function clearProgress(): void {
  if (shown) process.stderr.write(ERASE_LINE);
  shown = false;
}
