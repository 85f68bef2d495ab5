import { UserError } from '../support/errors.js';

export const US_HOST = 'https://us.posthog.com';
export const EU_HOST = 'https://eu.posthog.com';

// The `.i.` hosts take events and are the ones that people have at hand; `app.` is the US region's former name.
const CLOUD: Record<string, string> = {
  'us.posthog.com': US_HOST,
  'us.i.posthog.com': US_HOST,
  'app.posthog.com': US_HOST,
  'eu.posthog.com': EU_HOST,
  'eu.i.posthog.com': EU_HOST,
};

export function isLoopback(url: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
}

/** The API's origin, from a host as people paste it. `source` names the setting in errors, which never quote it. */
export function normalizeHost(text: string, source = 'The host'): string {
  const trimmed = text.trim();
  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(trimmed);
  const address = hasScheme ? trimmed : `https://${trimmed}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (/^ph[a-z]_/.test(trimmed)) throw new UserError(`${source} holds a key. It should look like ${US_HOST}.`);
  if (
    !url ||
    !/^https?:$/.test(url.protocol) ||
    !/^([\w.-]+|\[.*\])$/.test(url.hostname) ||
    /^https?$/.test(url.host)
  ) {
    throw new UserError(`${source} is not a web address. It should look like ${US_HOST}.`);
  }
  if (url.username || url.password) throw new UserError(`${source} holds a user name or password. Leave that out.`);
  if (Object.hasOwn(CLOUD, url.host)) return CLOUD[url.host] as string;
  return !hasScheme && isLoopback(url) ? new URL(`http://${trimmed}`).origin : url.origin;
}

export function refusePlainHttp(host: string): void {
  const url = new URL(host);
  if (url.protocol !== 'http:' || isLoopback(url)) return;
  throw new UserError(
    `${host} is plain http, which would send the key unencrypted. ` +
      `Use https://${url.host}, or pass --allow-http (or set POSTHOG_ALLOW_HTTP=1) if you trust the network.`,
  );
}
