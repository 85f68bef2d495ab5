import type { Placer } from './comments.js';

/** A stretch of a Vue or Svelte file in which an HTML comment would not be one. */
interface Stretch {
  start: number;
  end: number;
  /** It is the content of a script. */
  isCode?: boolean;
}

/** Elements whose content is not markup, or whose white space shows. */
const VERBATIM = /^<(script|style|textarea|title|pre)[\s>]/i;
const SCRIPT_TOKEN = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\*[^]*?\*\/|\/\/.*|[{}]/g;

function after(source: string, text: string, from: number): number {
  const found = source.indexOf(text, from);
  return found < 0 ? source.length : found + text.length;
}

function afterBraces(source: string, open: number): number {
  SCRIPT_TOKEN.lastIndex = open;
  let depth = 0;
  for (let token = SCRIPT_TOKEN.exec(source); token; token = SCRIPT_TOKEN.exec(source)) {
    if (token[0] === '{') depth++;
    if (token[0] === '}' && --depth === 0) return token.index + 1;
  }
  return source.length;
}

function afterTag(source: string, open: number, hasBraces: boolean): number {
  let quote: string | undefined;
  for (let at = open; at < source.length; at++) {
    const character = source[at];
    if (character === '{' && hasBraces) at = afterBraces(source, at) - 1;
    else if (quote) quote = character === quote ? undefined : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '>') return at + 1;
  }
  return source.length;
}

function stretchesOf(source: string, isSvelte: boolean): Stretch[] {
  const stretches: Stretch[] = [];
  const openers = isSvelte ? /<!--|<\/?[A-Za-z]|\{/g : /<!--|<\/?[A-Za-z]|\{\{/g;
  for (let opener = openers.exec(source); opener; opener = openers.exec(source)) {
    const { 0: text, index: start } = opener;
    const element = VERBATIM.exec(source.slice(start, start + 10))?.[1];
    let end: number;
    if (text === '<!--') end = after(source, '-->', start);
    else if (text === '{{') end = after(source, '}}', start);
    else end = text === '{' ? afterBraces(source, start) : afterTag(source, start, isSvelte);
    if (element && source[end - 2] !== '/') {
      const close = after(source, `</${element}`, end);
      if (element === 'script') stretches.push({ start: end - 1, end: close, isCode: true });
      end = after(source, '>', close);
    }
    stretches.push({ start, end });
    openers.lastIndex = end;
  }
  return stretches;
}

/** `inScript` decides for the content of scripts. */
export function markupPlacer(source: string, isSvelte: boolean, inScript: Placer): Placer {
  const stretches = stretchesOf(source, isSvelte);
  return (offset) => {
    const stretch = stretches.find(({ start, end }) => start < offset && offset < end);
    if (!stretch) return 'html';
    return stretch.isCode ? inScript(offset) : undefined;
  };
}
