import { IDLE_MS, type Link } from './link.js';

/** Node's http client starts faster than its fetch, and tells whether a connection was ever made. */
export async function directLink(secure: boolean): Promise<Link> {
  const http = secure ? await import('node:https') : await import('node:http');
  const agent = new http.Agent({ keepAlive: true, timeout: IDLE_MS });
  return {
    send: (outgoing) =>
      new Promise((resolve, reject) => {
        const { url, method, headers, body, signal } = outgoing;
        const request = http.request(url, { agent, method, headers, signal }, (response) => {
          const chunks: Buffer[] = [];
          response.on('data', (chunk: Buffer) => chunks.push(chunk));
          response.on('error', reject);
          response.on('end', () => {
            resolve({ status: response.statusCode ?? 0, headers: response.headers, body: Buffer.concat(chunks) });
          });
        });
        request.on('socket', (socket) => {
          if (request.reusedSocket || !socket.connecting) outgoing.onConnected();
          else socket.once(secure ? 'secureConnect' : 'connect', () => outgoing.onConnected());
        });
        request.on('error', reject);
        request.end(body);
      }),
    close: () => agent.destroy(),
  };
}
