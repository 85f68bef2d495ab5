/** The ways to write a comment that takes a whole line. */
export const SYNTAXES = {
  slashes: (text: string, indent: string): string => `${indent}// ${text}`,
  hash: (text: string, indent: string): string => `${indent}# ${text}`,
  jsx: (text: string, indent: string): string => `${indent}{/* ${text} */}`,
  html: (text: string, indent: string): string => `${indent}<!-- ${text} -->`,
  // PHP prints an indent before its tag, but swallows the line end after it.
  php: (text: string): string => `<?php /* ${text} */ ?>`,
};

export type Syntax = keyof typeof SYNTAXES;

/** The syntax of a comment on a new line at this offset, which starts a line. Undefined if none can stand there. */
export type Placer = (offset: number) => Syntax | undefined;

// Besides what ends a comment: < and > end a script or PHP, Java reads \u000a as a line end even in a comment,
// @ starts a pragma, and Python and Ruby take "coding:" for the file's encoding.
const RISKY = /[^\p{L}\p{M}\p{N} _$.,:;()[\]/'"%+=!#&?*|~^-]|(?<=\*)\/|(?<=-)-|(?<=coding ?)[:=]/giu;

/** Text that is only text in a comment of any language. The rest is percent-encoded. */
export function harmless(text: string): string {
  return text.replace(RISKY, (character) => Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
