import { paintFor, printable } from '../render/terminal.js';
import { clearProgress } from './progress.js';
import { write } from './streams.js';

/** A result, on standard output. The renderer has already made other people's text printable. */
export function print(text: string): void {
  clearProgress();
  write('stdout', text.endsWith('\n') ? text : `${text}\n`);
}

export function printJson(value: unknown): void {
  print(printable(JSON.stringify(value, null, 2)));
}

/** Text that a renderer made for standard error. */
export function printAside(text: string): void {
  clearProgress();
  write('stderr', text.endsWith('\n') ? text : `${text}\n`);
}

export function note(message: string): void {
  printAside(printable(message));
}

export function warn(message: string): void {
  printAside(`${paintFor(process.stderr)('yellow', 'warning:')} ${printable(message)}`);
}

/** Prints an error and makes the command exit 1 once it has finished. */
export function fail(message: string): void {
  printAside(`${paintFor(process.stderr)('red', 'error:')} ${printable(message)}`);
  process.exitCode = 1;
}
