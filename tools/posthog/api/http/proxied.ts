import { type Dispatcher, ProxyAgent } from 'undici';
import { IDLE_MS, type Incoming, type Link } from './link.js';

/** https is tunnelled, so the proxy never sees the key. Plain http is forwarded, as many proxies refuse to tunnel it. */
export function proxiedLink(proxy: URL): Link {
  const agent = new ProxyAgent({
    uri: proxy.href,
    proxyTunnel: false,
    keepAliveMaxTimeout: IDLE_MS,
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  return {
    send: (outgoing) =>
      new Promise((resolve, reject) => {
        const { url, method, headers, body, signal } = outgoing;
        const chunks: Buffer[] = [];
        const timedOut = new Error('timed out');
        let head: Omit<Incoming, 'body'> = { status: 0, headers: {} };
        let started: Dispatcher.DispatchController | undefined;
        signal.addEventListener('abort', () => {
          started?.abort(timedOut);
          reject(timedOut);
        });
        agent.dispatch(
          { origin: url.origin, path: url.pathname + url.search, method, headers, body },
          {
            onRequestStart(controller) {
              // A tunnel that opens after the time-out must not carry a write that was reported as never sent.
              if (signal.aborted) return controller.abort(timedOut);
              started = controller;
              outgoing.onConnected();
            },
            onResponseStart: (_controller, status, received) => void (head = { status, headers: received }),
            onResponseData: (_controller, chunk) => void chunks.push(chunk),
            onResponseEnd: () => resolve({ ...head, body: Buffer.concat(chunks) }),
            onResponseError: (_controller, error) => reject(error),
          },
        );
      }),
    close: () => agent.destroy(),
  };
}
