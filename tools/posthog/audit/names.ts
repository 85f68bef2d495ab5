import { nearest } from '../support/words.js';

/** `order paid`, from `orderPaid`, `Order Paid` or `ORDER_PAID`. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** The candidate that `name` has most likely become: a respelling, else one that keeps at least half of its words. */
export function likeliestSuccessor(name: string, candidates: string[]): string | undefined {
  const words = new Set(wordsOf(name));
  const shares = candidates.map((candidate) => {
    const others = new Set(wordsOf(candidate));
    const kept = [...words].filter((word) => others.has(word)).length;
    return { candidate, kept: kept / words.size, overlap: kept / (words.size + others.size - kept) };
  });
  const [best] = shares.filter(({ kept }) => kept >= 0.5).sort((a, b) => b.overlap - a.overlap);
  return best?.overlap === 1 ? best.candidate : (nearest(name, candidates) ?? best?.candidate);
}
