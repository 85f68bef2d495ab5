import { messageOf } from '../support/errors.js';

/** Why PostHog would refuse this pattern, as a sentence. `re2` is for those that its database runs. */
export function regexFault(pattern: string, { re2 = false } = {}): string | undefined {
  // PostHog's engines know inline flags and (?P<name>…), and JavaScript's does not.
  const portable = pattern
    .replace(/\(\?[imsxU-]+(?:\)|(:))/g, (_all, opens) => (opens ? '(?:' : ''))
    .replaceAll('(?P<', '(?<');
  try {
    new RegExp(portable);
  } catch (error) {
    return `This is not a regular expression: ${messageOf(error).replace(/^.*: /s, '').toLowerCase()}.`;
  }
  const syntax = pattern.replace(/\\[^1-9]/gs, '_').replace(/\[[^\]]*\]/g, '_');
  return re2 && /\(\?<?[=!]|\\[1-9]/.test(syntax)
    ? 'PostHog runs this pattern with RE2, which has neither look-around nor back-references.'
    : undefined;
}
