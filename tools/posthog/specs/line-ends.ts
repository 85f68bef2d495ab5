const LINE_END = /\r\n?|\n/g;

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Gives `edited`, whose lines end in `\n`, the line ends of `original`. Where those are mixed, each line keeps its own. */
export function withLineEndsOf(original: string, edited: string): string {
  const ends = original.match(LINE_END) ?? [];
  if (new Set(ends).size <= 1) return edited.replaceAll('\n', ends[0] ?? '\n');

  const [before, after] = [original.split(LINE_END), edited.split('\n')];
  const growth = after.length - before.length;
  let [head, tail] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const endByText = new Map(before.map((line, index) => [line, ends[index]]));

  const endOf = (line: string, index: number): string | undefined => {
    if (index < head || growth === 0) return ends[index];
    return index >= after.length - tail ? ends[index - growth] : endByText.get(line);
  };
  const last = after.pop() ?? '';
  return after.map((line, index) => line + (endOf(line, index) ?? ends[head - 1] ?? ends[0])).join('') + last;
}
