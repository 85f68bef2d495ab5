// A Vue or Svelte file becomes TypeScript of the same length: its scripts, and its template's expressions as statements.

type Range = [start: number, end: number];

const BLOCKS = /<!--[^]*?-->|<(script|style)\b((?:"[^"]*"|'[^']*'|[^>"'])*)>([^]*?)<\/\1\s*>/g;
const VUE_MARKUP = /\{\{([^]*?)\}\}|<[A-Za-z](?:"[^"]*"|'[^']*'|[^>"'])*>/g;
const VUE_ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const SVELTE_KEYWORD = /^\s*(?:#if|:else if|#key|#await|@html|@render|@attach|@(?=const)|\.\.\.)/;

function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ');
}

function extract(source: string, expressions: (markup: string) => Range[]): string {
  const ranges: Range[] = [];
  const markup = source.replace(BLOCKS, (whole, tag: string, attributes: string, body: string, at: number) => {
    const start = at + '<script>'.length + (attributes?.length ?? 0);
    if (tag === 'script' && !/json/.test(attributes)) ranges.push([start, start + body.length]);
    return blank(whole);
  });
  let code = '';
  for (const [start, end] of [...ranges, ...expressions(markup)].sort((a, b) => a[0] - b[0])) {
    if (start >= code.length) code += `${blank(source.slice(code.length, start))}${source.slice(start, end)};`;
  }
  return code;
}

export function extractVue(source: string): string {
  return extract(source, (markup) =>
    [...markup.matchAll(VUE_MARKUP)].flatMap(({ 0: whole, 1: mustache, index }): Range[] => {
      if (mustache !== undefined) return [[index + 2, index + whole.length - 2]];
      return [...whole.matchAll(VUE_ATTRIBUTE)].flatMap((attribute): Range[] => {
        const value = attribute[2] ?? attribute[3] ?? '';
        const end = index + attribute.index + attribute[0].length - 1;
        const isCode = /^(@|:|v-(?!for|slot))/.test(attribute[1] ?? '') && value.includes('(');
        return isCode ? [[end - value.length, end]] : [];
      });
    }),
  );
}

function closingBrace(markup: string, open: number): number {
  const tokens = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[{}]/g;
  tokens.lastIndex = open;
  let depth = 0;
  for (let token = tokens.exec(markup); token; token = tokens.exec(markup)) {
    if (token[0] === '{') depth++;
    if (token[0] === '}' && --depth === 0) return token.index;
  }
  return markup.length;
}

export function extractSvelte(source: string): string {
  return extract(source, (markup) => {
    const ranges: Range[] = [];
    for (let open = markup.indexOf('{'); open >= 0;) {
      const close = closingBrace(markup, open);
      const start = open + 1 + (SVELTE_KEYWORD.exec(markup.slice(open + 1, close))?.[0].length ?? 0);
      if (/^\s*[^#:/@\s][^]*\(/.test(markup.slice(start, close))) ranges.push([start, close]);
      open = markup.indexOf('{', close);
    }
    return ranges;
  });
}
