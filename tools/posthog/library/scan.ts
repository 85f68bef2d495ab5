import type { ScanOptions, ScanResult } from '../audit/scan/types.js';

/** The events sent and the flags read in the source code under `path`: what `scan --format json` prints. It is offline. */
export async function scan(path: string, options: ScanOptions = {}): Promise<ScanResult> {
  const scanner = await import('../audit/scan/index.js');
  return scanner.scan(path, options);
}
