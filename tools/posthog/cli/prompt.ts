/** The stream to ask on, if someone is there to answer. */
export function terminal(): NodeJS.WriteStream | undefined {
  return process.stdin.isTTY ? [process.stderr, process.stdout].find((stream) => stream.isTTY) : undefined;
}

/** Anything but a clear yes, Ctrl-C included, is no. */
export async function confirm(message: string, initialValue = false): Promise<boolean> {
  const prompts = await import('@clack/prompts');
  return (await prompts.confirm({ message, initialValue, output: terminal() })) === true;
}
