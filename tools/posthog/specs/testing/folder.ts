import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'posthog-files-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder with these files. A name that ends in a slash is a folder. */
export function folder(files: Record<string, string | Uint8Array | { link: string }> = {}): string {
  const root = mkdtempSync(join(scratch, 'w'));
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (typeof content === 'object' && 'link' in content) symlinkSync(content.link, path);
    else if (!name.endsWith('/')) writeFileSync(path, content);
  }
  return root;
}
