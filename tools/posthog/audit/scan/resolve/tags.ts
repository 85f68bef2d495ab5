// The uses of a Vue or Svelte component's tag, as calls with one object.
import { posix } from 'node:path';
import type { Source } from '../sources/source.js';
import { type Call, type Expr, field, type Field, member, type Scope, text, UNKNOWN } from '../syntax/form.js';
import type { Project } from './project.js';

const NOT_MARKUP = /<!--[^]*?-->|<(script|style)\b[^]*?<\/\1\s*>/g;
const BRACED = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`;
const TAG = new RegExp(String.raw`<([A-Za-z][\w-]*)(\s(?:"[^"]*"|'[^']*'|${BRACED}|[^<>"'{])*)?>`, 'g');
const ATTRIBUTE = new RegExp(String.raw`([^\s={]+)\s*=\s*("[^"]*"|'[^']*'|${BRACED})|${BRACED}`, 'g');

const camel = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
const pascal = (name: string): string => camel(`-${name}`);

/** A literal or a path such as `Events.PAID`. Other code in an attribute is unknown. */
function expression(code: string, scope: Scope): Expr {
  const literal = /^(['"`])([^'"`\\{]*)\1$/.exec(code)?.[2];
  if (literal !== undefined) return text(literal);
  if (!/^[A-Za-z_$][\w$.]*$/.test(code)) return UNKNOWN;
  const [name = '', ...rest] = code.split('.');
  return rest.reduce(member, { is: 'name', name, scope, at: Infinity });
}

function prop([whole, name, quoted]: RegExpExecArray, scope: Scope): Field {
  const inner = (quoted ?? whole).slice(1, -1);
  const code = expression(inner.replace(/^\.\.\./, '').trim(), scope);
  if (!name || name === 'v-bind') return name || inner.startsWith('...') ? { value: code } : field(inner, code);
  const key = camel(name.replace(/^(v-bind)?:/, ''));
  if (/^(v-bind)?:/.test(name) || quoted?.startsWith('{')) return field(key, code);
  return field(key, scope.unit.source.language.name === 'svelte' && inner.includes('{') ? UNKNOWN : text(inner));
}

export function tagsOf(project: Project, component: Source): Call[] {
  const stem = posix.parse(component.file).name;
  const own = pascal(stem);
  const words = new RegExp(own.replace(/\W/g, '.').replace(/\B[A-Z]/g, '-?$&'), 'i');
  const isAlone =
    project.sources.filter(({ file }) => posix.basename(file) === posix.basename(component.file)).length === 1;
  const users = project.sources.filter(
    (one) => one !== component && one.language === component.language && words.test(one.read()),
  );
  return users.flatMap((source) => {
    const unit = project.unit(source);
    const scope: Scope = { kind: 'file', unit, variables: unit.variables };
    const isComponent = (tag: string): boolean => {
      const value = unit.variables.get(tag)?.writes[0]?.value;
      const imported = value?.is === 'import' ? project.modules.resolve(value.from, source) : [];
      // Without an import of the file itself, the name decides, if no other file has it.
      return (
        imported.includes(component) ||
        (tag === own && isAlone && (!value || imported.some(({ language }) => language !== component.language)))
      );
    };
    const markup = source.read().replace(NOT_MARKUP, (block) => ' '.repeat(block.length));
    return [...markup.matchAll(TAG)]
      .filter(([, tag = '']) => /[A-Z-]/.test(tag) && isComponent(pascal(tag)))
      .map(({ 2: attributes = '', index }): Call => {
        const fields = [...attributes.matchAll(ATTRIBUTE)].map((one) => prop(one, scope));
        return { is: 'call', callee: UNKNOWN, args: [{ value: { is: 'object', fields } }], scope, at: index };
      });
  });
}
