import type { Parser } from 'web-tree-sitter';
import { messageOf } from '../../../support/errors.js';
import { type Source, wordBits } from '../sources/source.js';
import { append, type Unit } from '../syntax/form.js';
import { Lowering } from '../syntax/lowering.js';
import { copyTree, type Node } from '../syntax/node.js';
import type { Grammar } from '../syntax/parser.js';
import type { Family } from '../syntax/rules.js';
import type { ScanWarning } from '../types.js';
import { declaredIn, isUsed } from './prefilter.js';
import type { Modules } from './modules.js';

function brokenLength(node: Node): number {
  return node.type === 'ERROR'
    ? node.end - node.start
    : node.children.reduce((sum, child) => sum + brokenLength(child), 0);
}

/** The files of one family of languages. Each is parsed at most once, and only when a name leads to it. */
export class Project {
  private readonly units = new Map<Source, Unit>();
  private readonly mentions = new Map<string, Source[]>();
  private declarations?: Map<string, Source[]>;

  constructor(
    readonly family: Family,
    readonly sources: Source[],
    readonly modules: Modules,
    private readonly parsers: Map<Grammar, Parser>,
    readonly warnings: ScanWarning[],
  ) {}

  unit(source: Source): Unit {
    const unit = this.units.get(source) ?? this.parse(source);
    this.units.set(source, unit);
    return unit;
  }

  /** The files in which this name may be used. */
  mentioning(name: string): Source[] {
    let found = this.mentions.get(name);
    if (!found) {
      const bits = wordBits(name);
      found = bits.length ? this.sources.filter((source) => source.mayHave(bits) && isUsed(name, source)) : [];
      this.mentions.set(name, found);
    }
    return found;
  }

  /** The files that may declare this name, or with a `+` before it, add to the type of that name. */
  declaring(name: string): Source[] {
    if (!this.declarations) {
      this.declarations = new Map();
      for (const source of this.sources) {
        // Nuxt imports these folders' exports into every file.
        if (this.family === 'javascript' && !/(^|\/)(composables|utils|stores)\//.test(source.file)) continue;
        for (const declared of declaredIn(source)) append(this.declarations, declared, source);
      }
    }
    return this.declarations.get(name) ?? [];
  }

  private parse(source: Source): Unit {
    const lowering = new Lowering(source);
    const text = source.language.extract?.(source.read()) ?? source.read();
    const warn = (message: string): number => this.warnings.push({ file: source.file, message });
    try {
      const tree = this.parsers.get(source.language.grammar)?.parse(text);
      if (!tree) throw new Error('the parser gave up');
      const root = copyTree(tree, text);
      const broken = tree.rootNode.isError ? text.length : tree.rootNode.hasError ? brokenLength(root) : 0;
      tree.delete();
      // Grammars trail their languages, so a small error is normal and costs nothing.
      if (broken > text.length / 4) warn('Much of it could not be parsed, so calls may be missing. Check its syntax.');
      lowering.each(root.children);
    } catch (error) {
      warn(
        `It could not be parsed (${messageOf(error)}), so calls may be missing. Add it to scan.ignore if it is generated.`,
      );
    }
    return lowering.unit;
  }
}
