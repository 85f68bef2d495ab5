import { captionOf, describeFound, type Found } from '../intake/catalogue.js';
import { creatorOf } from '../engine/objects.js';
import { oneLine } from '../render/terminal.js';
import { UserError } from '../support/errors.js';
import { clearProgress } from './progress.js';
import { terminal } from './prompt.js';

const cancelled = (): UserError => new UserError('Cancelled. Nothing was written.');

/** A list to search and pick from, with the kinds that hold others first. */
export async function pickSome(choices: Found[]): Promise<Found[]> {
  const prompts = await import('@clack/prompts');
  const sorted = choices.toSorted((a, b) => Number(Boolean(b.kind.members)) - Number(Boolean(a.kind.members)));
  clearProgress();
  const picked = await prompts.autocompleteMultiselect({
    message: 'Import which? What they depend on comes along.',
    options: sorted.map((found, value) => ({
      value,
      label: oneLine(`${found.kind.name} ${found.object.id}  ${captionOf(found)}`),
      hint: oneLine(creatorOf(found.object) ?? '') || undefined,
    })),
    filter: (search, { label = '' }) =>
      search
        .toLowerCase()
        .split(' ')
        .every((word) => label.toLowerCase().includes(word)),
    maxItems: 15,
    required: true,
    output: terminal(),
  });
  if (prompts.isCancel(picked)) throw cancelled();
  return picked.flatMap((index) => sorted[index] ?? []);
}

export async function pickOne(word: string, choices: Found[]): Promise<Found> {
  const prompts = await import('@clack/prompts');
  clearProgress();
  const picked = await prompts.select({
    message: `Several objects have the id ${word}. Which one?`,
    options: choices.map((found, value) => ({ value, label: oneLine(describeFound(found)) })),
    output: terminal(),
  });
  const found = prompts.isCancel(picked) ? undefined : choices[picked];
  if (!found) throw cancelled();
  return found;
}
