import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { languageOf } from '../tools/posthog/audit/scan/languages/index.js';
import { parserFor } from '../tools/posthog/audit/scan/syntax/parser.js';
import type { ScanResult } from '../tools/posthog/audit/scan/types.js';
import { CLI, duration, type Figure, peakMegabytes, timeNode } from './measure.js';
import { writeApplication } from './scan-application.js';

const FILES = 10_000;

/** Only the parser's own time counts: not start-up, not reading the files, not looking at the trees. */
async function parseEach(root: string, files: string[]): Promise<number> {
  let ms = 0;
  for (const file of files) {
    const language = languageOf(file);
    if (!language) continue;
    const [parser, text] = [await parserFor(language.grammar), readFileSync(join(root, file), 'utf8')];
    const start = performance.now();
    parser.parse(text)?.delete();
    ms += performance.now() - start;
  }
  return ms;
}

export async function scanning(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), 'posthog-tools-bench-'));
  try {
    const { files, events } = writeApplication(cwd, FILES);
    const words = [CLI, 'scan', '--format', 'json'];
    const output = execFileSync(process.execPath, words, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
    const found = (JSON.parse(output) as ScanResult).events.length;
    if (found !== events) throw new Error(`The scan found ${found} events where there are ${events}.`);
    const { ms } = await timeNode(words, { cwd });
    const parsing = await parseEach(cwd, files);
    const megabytes = await peakMegabytes(words, { cwd });
    const what = `\`scan\`, ${FILES.toLocaleString('en-US')} files`;
    return [
      { what, measured: duration(ms), target: `parsing each once: ${duration(parsing)}`, met: ms <= parsing },
      {
        what: `${what}, peak memory`,
        measured: `${Math.round(megabytes)} MB`,
        target: 'under 1 GB',
        met: megabytes < 1024,
      },
    ];
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
