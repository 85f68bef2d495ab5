import type { IncomingHttpHeaders } from 'node:http';

export interface Outgoing {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body: Buffer | undefined;
  /** Aborts when the time is up. */
  signal: AbortSignal;
  /** Called once the connection stands, before any of the request is written. */
  onConnected(): void;
}

export interface Incoming {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** Carries one request to the host and its whole answer back, directly or through a proxy. */
export interface Link {
  send(request: Outgoing): Promise<Incoming>;
  close(): Promise<void> | void;
}

/** Shorter than servers keep an idle connection, so that a write is not sent into one that is just closing. */
export const IDLE_MS = 4000;
