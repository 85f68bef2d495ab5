import { routed } from '../syntax/declarations.js';
import type { Expr } from '../syntax/form.js';
import { NEVER } from '../syntax/form.js';
import type { Node } from '../syntax/node.js';
import type { Rule } from '../syntax/rules.js';
import { exportedProps } from './props.js';

export function unquote(written = ''): string {
  return written.replace(/^["']|["']$/g, '');
}

function declaredNames(node: Node): string[] {
  if (/^(identifier|type_identifier|shorthand_property_identifier_pattern)$/.test(node.type)) return [node.text];
  const name = node.get('name') ?? (node.type === 'pair_pattern' ? node.last : undefined);
  return (name ? [name] : node.children).flatMap(declaredNames);
}

export const moduleRules: Record<string, Rule> = {
  import_statement: (node, to) => {
    const from = unquote(node.get('source')?.text);
    for (const part of node.get('import_clause')?.children ?? []) {
      if (part.type === 'identifier') to.import(part.text, from, 'default');
      else if (part.type === 'namespace_import') to.import(part.first?.text ?? '', from);
      else for (const one of part.children) to.import(one.last?.text ?? '', from, unquote(one.first?.text));
    }
    return NEVER;
  },
  export_statement: (node, to) => {
    const from = node.get('source') && unquote(node.get('source')?.text);
    const imported = (name?: string): Expr => ({ is: 'import', from: from ?? '', name, unit: to.unit });
    const [declaration, clause, namespace] = ['declaration', 'export_clause', 'namespace_export'].map((key) =>
      node.get(key),
    );
    if (declaration && to.unit.source.language.name === 'svelte' && /^let\b/.test(declaration.text))
      exportedProps(to, declaration);
    else if (declaration) {
      routed(to.lower(declaration), node.all('decorator'));
      const isDefault = /\bdefault\s+$/.test(node.source.slice(node.start, declaration.start));
      for (const name of to.scope.kind === 'file' ? declaredNames(declaration) : []) {
        to.export(isDefault ? 'default' : name, { is: 'name', name, scope: to.scope, at: Infinity });
      }
    } else if (clause) {
      for (const { first, last } of clause.children) {
        const name = first?.text ?? '';
        to.export(last?.text ?? '', from ? imported(name) : { is: 'name', name, scope: to.scope, at: Infinity });
      }
    } else if (namespace) to.export(namespace.first?.text ?? '', imported());
    else if (from) to.unit.wildcards.push(imported());
    else to.export('default', to.lower(node.last));
    return NEVER;
  },
};
