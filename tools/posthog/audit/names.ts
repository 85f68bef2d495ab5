import { unique } from '../support/collections.js';
import { nearest } from '../support/words.js';

/** `order paid`, from `orderPaid`, `Order Paid` or `ORDER_PAID`. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** Finds the candidate that a name has most likely become: a respelling, else one that keeps half of its words. */
export function successorsAmong(candidates: string[]): (name: string) => string | undefined {
  const split = candidates.map((candidate) => ({ candidate, words: new Set(wordsOf(candidate)) }));
  return (name) => {
    const own = unique(wordsOf(name));
    const shares = split.map(({ candidate, words }) => {
      const kept = own.filter((word) => words.has(word)).length;
      return { candidate, kept: kept / own.length, overlap: kept / (own.length + words.size - kept) };
    });
    const [best] = shares.filter(({ kept }) => kept >= 0.5).sort((a, b) => b.overlap - a.overlap);
    return best?.overlap === 1 ? best.candidate : (nearest(name, candidates) ?? best?.candidate);
  };
}
