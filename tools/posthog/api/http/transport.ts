import { gunzipSync } from 'node:zlib';
import manifest from '../../../../package.json' with { type: 'json' };
import { codeOf, messageOf } from '../../support/errors.js';
import { formatDuration } from '../duration.js';
import { NoAnswer } from '../errors.js';
import { scrubber } from '../key.js';
import { directLink } from './direct.js';
import type { Incoming, Link } from './link.js';
import { proxyFor, type Variables } from './proxy.js';

const MAX_REDIRECTS = 5;
const MAX_BODY_BYTES = 256 * 2 ** 20;
const MAX_TIMER_MS = 2 ** 31 - 1;

export interface Received {
  response: Response;
  /** The body once more, to say what it was if it is not JSON. */
  text: string;
}

export interface Transport {
  /** One attempt at a request. Throws `NoAnswer`. Neither that nor the response holds the key. */
  fetch(request: Request, timeoutSeconds: number): Promise<Received>;
  close(): Promise<void>;
}

/** The only code that holds the key. */
export function createTransport(host: string, key: string, env: Variables): Transport {
  const base = new URL(host);
  const proxy = proxyFor(base, env);
  const scrub = scrubber(key);
  let link: Promise<Link> | undefined;

  async function exchange(url: URL, method: string, body: Buffer | undefined, seconds: number): Promise<Received> {
    link ??= proxy
      ? import('./proxied.js').then(({ proxiedLink }) => proxiedLink(proxy))
      : directLink(base.protocol === 'https:');
    const open = await link;
    const headers = {
      authorization: `Bearer ${key}`,
      accept: 'application/json',
      'accept-encoding': 'gzip',
      'user-agent': `posthog-tools/${manifest.version}`,
      ...(body && { 'content-type': 'application/json', 'content-length': String(body.length) }),
    };
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), Math.min(seconds * 1000, MAX_TIMER_MS));
    let sent = false;
    try {
      const onConnected = (): void => void (sent = true);
      return decode(await open.send({ url, method, headers, body, signal: timeout.signal, onConnected }));
    } catch (error) {
      const via = proxy ? `, through the proxy ${proxy.origin}` : '';
      if (timeout.signal.aborted)
        throw new NoAnswer(`timed out after ${formatDuration(seconds)}${via}`, sent, 'ETIMEDOUT');
      throw new NoAnswer(
        scrub(messageOf(error).trim() || (codeOf(error) ?? 'no reason given')) + via,
        sent,
        codeOf(error),
      );
    } finally {
      clearTimeout(timer);
    }
  }

  function decode({ status, headers, body }: Incoming): Received {
    const zipped = body.length > 0 && headers['content-encoding'] === 'gzip';
    const bytes = zipped ? gunzipSync(body, { maxOutputLength: MAX_BODY_BYTES }) : body;
    const text = scrub(bytes.toString('utf8'), status < 300);
    const kept = (['retry-after', 'date', 'location'] as const).filter((name) => headers[name] !== undefined);
    const response = new Response(text === '' || status === 204 ? null : text, {
      status,
      headers: kept.map((name) => [name, scrub(String(headers[name]))]),
    });
    return { response, text };
  }

  return {
    async fetch(request, timeoutSeconds) {
      const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
      let url = new URL(request.url);
      for (let hops = 0; ; hops++) {
        const received = await exchange(url, request.method, body, timeoutSeconds);
        const next = redirectOf(received.response, request.method, url);
        if (next?.origin !== base.origin || hops === MAX_REDIRECTS) return received;
        url = next;
      }
    },
    async close() {
      const open = link;
      link = undefined;
      await (await open)?.close();
    },
  };
}

/** Only 307 and 308 ask for the same request again. The others would turn a write into a GET. */
function redirectOf(response: Response, method: string, from: URL): URL | undefined {
  const location = response.headers.get('location');
  const statuses = method === 'GET' ? [301, 302, 303, 307, 308] : [307, 308];
  if (!location || !statuses.includes(response.status) || !URL.canParse(location, from.href)) return undefined;
  return new URL(location, from);
}
