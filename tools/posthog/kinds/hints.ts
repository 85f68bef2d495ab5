import type * as z from 'zod';

interface Hints {
  /** Said where the value is of another type altogether. */
  shape?: string;
  /** Said where an object has one of these keys, in place of the advice to remove it. */
  keys?: [keys: string[], hint: string][];
}

/** Words for the mistakes that a spec invites, where the general advice would mislead. */
export function hints({ shape, keys = [] }: Hints): { error: z.core.$ZodErrorMap } {
  return {
    error(issue) {
      if (issue.code === 'invalid_type') return issue.input == null ? undefined : shape;
      if (issue.code !== 'unrecognized_keys') return undefined;
      // One hint stands for all the unknown keys, so it has to fit each.
      return keys.find(([known]) => issue.keys.every((key) => known.includes(key)))?.[1];
    },
  };
}
