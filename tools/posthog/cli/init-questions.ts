import * as prompts from '@clack/prompts';
import { EU_HOST, refusePlainHttp, US_HOST } from '../api/host.js';
import { checkKey } from '../api/key.js';
import { parseHost, parseProject } from '../scaffold/init/project.js';
import { messageOf, UserError } from '../support/errors.js';
import { terminal } from './prompt.js';

export async function askHost(allowHttp: boolean): Promise<string> {
  const options = [
    { value: US_HOST, label: 'US Cloud', hint: US_HOST },
    { value: EU_HOST, label: 'EU Cloud', hint: EU_HOST },
    { value: '', label: 'Your own installation' },
  ];
  const region = answered(await prompts.select({ message: 'Where is your PostHog?', options, output: terminal() }));
  if (region) return region;
  return ask(prompts.text, 'Its address, such as https://posthog.example.com', (text) => {
    const host = parseHost(text, 'This');
    if (!allowHttp) refusePlainHttp(host);
    return host;
  });
}

export function askProject(host: string): Promise<number | undefined> {
  return ask(prompts.text, "The project's id, or the address of any page in it", (text) => {
    const project = parseProject(text, 'The id');
    if ((project.host ?? host) !== host) throw new UserError(`That page is on ${project.host}, not on ${host}.`);
    return project.projectId;
  });
}

export function askKey(host: string): Promise<string | undefined> {
  const message = `A personal API key from ${host}/settings/user-api-keys (Enter to go on without)`;
  return ask(prompts.password, message, (text) => (text.trim() === '' ? undefined : checkKey(text, host)));
}

/** Asks until `parse` takes the answer. */
async function ask<T>(
  prompt: typeof prompts.text | typeof prompts.password,
  message: string,
  parse: (text: string) => T,
): Promise<T> {
  const validate = (text = ''): string | undefined => {
    try {
      return void parse(text);
    } catch (error) {
      return messageOf(error);
    }
  };
  return parse(answered(await prompt({ message, validate, output: terminal() })));
}

function answered(answer: string | symbol | undefined): string {
  if (typeof answer === 'symbol') throw new UserError('Cancelled. Nothing was written.');
  return answer ?? '';
}
