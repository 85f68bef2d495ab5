/** The end of a command's `--help`. */
export function examples(...lines: string[]): string {
  return ['', lines.length > 1 ? 'Examples:' : 'Example:', ...lines.map((line) => `  $ posthog-tools ${line}`)].join(
    '\n',
  );
}
