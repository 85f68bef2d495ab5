import { ApiError } from './errors.js';

const HIDDEN = '[redacted]';

/** Refuses, without quoting it, what cannot be a personal API key. Returns the key without space around it. */
export function checkKey(text: string, host: string): string {
  const key = text.trim();
  const remedy = `Create a personal API key (phx_...) at ${host}/settings/user-api-keys.`;
  if (key === '') throw new ApiError('key', `The API key is empty. ${remedy}`);
  if (key.startsWith('phc_')) {
    throw new ApiError('key', `The API key is a project token (phc_...), which can only send events. ${remedy}`);
  }
  if (!/^[!-~]+$/.test(key)) {
    throw new ApiError('key', 'The API key has a space, a line break or another stray character in it. Copy it again.');
  }
  return key;
}

export type Scrub = (text: string, isData?: boolean) => string;

/** Takes the key out of text, also where JSON, a URL or HTML has escaped some of its characters. */
export function scrubber(key: string): Scrub {
  const spellings = [...key].map((character) => {
    const code = character.charCodeAt(0);
    const hex = code.toString(16).replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
    const plain = /\w/.test(character) ? character : `\\\\?\\${character}`;
    return `(?:${plain}|\\\\u00${hex}|%${hex}|&#${code};|&#x${hex};)`;
  });
  // A stand-in such as "test" is no secret, and taking it out of people's objects would damage them.
  const real = key.startsWith('phx_') || key.length >= 12;
  const pattern = new RegExp(real ? spellings.join('') : `(?<!\\w)${spellings.join('')}(?!\\w)`, 'g');
  return (text, isData = false) => (isData && !real ? text : text.replace(pattern, HIDDEN));
}
