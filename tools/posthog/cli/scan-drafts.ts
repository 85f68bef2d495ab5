import { draftEvents } from '../audit/drafts.js';
import type { ScanResult } from '../audit/scan/types.js';
import { quoted } from '../audit/words.js';
import { kinds } from '../kinds/index.js';
import { hasErrors } from '../specs/diagnostic.js';
import { createFile } from '../specs/edit-files.js';
import { inspectWorkspace } from '../specs/workspace.js';
import { count } from '../support/words.js';
import { note, warn } from './output.js';
import { locator, reportProblems } from './workspace.js';

/** `scan --write-events`. It speaks on standard error, so that the scan's own output stays as it is. */
export async function writeEventDrafts(root: string, { events }: ScanResult): Promise<void> {
  const workspace = await inspectWorkspace(root, kinds);
  // An event's broken spec may hide its name, and would then get a second one. Errors elsewhere do no harm here.
  const broken = workspace.diagnostics.filter(
    ({ file, severity }) => severity === 'error' && /^events(\/|$)/i.test(file),
  );
  reportProblems(root, broken);

  const { files, existing, unsent, warnings } = draftEvents(events, workspace);
  warnings.forEach(warn);
  for (const [file, text] of files) {
    await createFile(root, file, text);
    note(`Wrote ${locator(root)(file)}`);
  }
  if (unsent.length > 0) {
    const names = unsent.map(quoted).join(', ');
    note(
      `The scanned code does not send ${names}. Other specs use ${unsent.length === 1 ? 'it' : 'them'}, and every event in use needs a spec once events/ exists.`,
    );
  }
  note(
    `Drafted ${count(files.size, 'event spec')}${existing > 0 ? `; ${count(existing, 'event')} had one already` : ''}.`,
  );
  if (files.size > 0 && hasErrors((await inspectWorkspace(root, kinds)).diagnostics)) {
    warn('The workspace has errors: run validate to see them.');
  }
}
