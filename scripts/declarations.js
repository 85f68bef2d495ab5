import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { root } from './install.js';

/** Writes the declarations that the library's exports reach. They may import no package, since none is installed with ours. */
export function writeDeclarations() {
  const source = join(root, 'tools/posthog');
  const files = new Set([join(source, 'index.ts')]);
  for (const fileName of files) {
    const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), {
      fileName,
      reportDiagnostics: true,
    });
    if (diagnostics.length > 0)
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    for (const { fileName: imported } of ts.preProcessFile(outputText).importedFiles) {
      if (!imported.startsWith('.'))
        throw new Error(`${fileName} would make the library's types depend on ${imported}.`);
      files.add(join(dirname(fileName), imported.replace(/\.js$/, '.ts')));
    }
    const target = join(root, 'dist/types', relative(source, fileName).replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, outputText);
  }
}
