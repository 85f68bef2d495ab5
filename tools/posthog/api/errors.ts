import { UserError } from '../support/errors.js';

/**
 * `unreachable`: no answer came. `rejected`: PostHog refused this one request. `server`: a 5xx, or an answer that is
 * not the API's. `key`, `scope` and `project` are mistakes in the settings, which other requests will meet too.
 */
export type Reason = 'unreachable' | 'key' | 'scope' | 'project' | 'throttled' | 'interrupted' | 'rejected' | 'server';

export interface ErrorDetails {
  status?: number;
  code?: string;
  attr?: string;
  body?: unknown;
  uncertain?: boolean;
}

export class ApiError extends UserError {
  override readonly name = 'ApiError';
  readonly reason: Reason;
  readonly status: number | undefined;
  /** PostHog's name for the error, such as `unique`. */
  readonly code: string | undefined;
  /** The field that PostHog objects to. */
  readonly attr: string | undefined;
  /** The answer: parsed if it is JSON, else its text. */
  readonly body: unknown;
  /** The write may have been saved, so look before repeating it. */
  readonly uncertain: boolean;

  constructor(reason: Reason, message: string, details: ErrorDetails = {}) {
    super(message);
    this.reason = reason;
    this.status = details.status;
    this.code = details.code;
    this.attr = details.attr;
    this.body = details.body;
    this.uncertain = details.uncertain ?? false;
  }
}

/** An attempt that got no whole answer. */
export class NoAnswer extends Error {
  /** False only if the connection was never made, so that PostHog cannot have seen the request. */
  readonly sent: boolean;
  /** The system's code, or ETIMEDOUT when the time ran out. */
  readonly code: string | undefined;

  constructor(message: string, sent: boolean, code: string | undefined) {
    super(message);
    this.sent = sent;
    this.code = code;
  }
}
