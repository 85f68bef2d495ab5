import { writeSync } from 'node:fs';
import { codeOf } from '../support/errors.js';

const SHORT_LINE = /^[ -~]{1,200}\n$/;
const guarded = new WeakSet<NodeJS.WriteStream>();
let mayWriteDirectly = false;

/** Opening process.stdout loads Node's streams, a tenth of a quick run. After this, a first short line does without. */
export function allowDirectWrite(): void {
  mayWriteDirectly = true;
}

export function write(name: 'stdout' | 'stderr', data: string | Uint8Array): void {
  const direct = mayWriteDirectly && name === 'stdout' && typeof data === 'string' && SHORT_LINE.test(data);
  mayWriteDirectly = false;
  const rest = direct ? data.slice(bytesWritten(data)) : data;
  if (rest.length === 0) return;
  const stream = process[name];
  if (!guarded.has(stream)) {
    // A closed pipe, as in `apply | head`, must not stop the writes halfway.
    stream.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') throw error;
    });
    guarded.add(stream);
  }
  stream.write(rest);
}

/** A pipe that is full or closed is left to the stream. */
function bytesWritten(line: string): number {
  try {
    return writeSync(1, line);
  } catch {
    return 0;
  }
}
