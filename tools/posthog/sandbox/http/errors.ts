import type { Reply } from './route.js';

/** Thrown by a handler to answer with an error. Whatever the handler saved before stays saved, as in PostHog. */
export class ApiError extends Error {
  readonly reply: Reply;

  constructor(status: number, type: string, code: string, detail: string, attr: string | null = null) {
    super(detail);
    this.reply = { status, body: { type, code, detail, attr } };
  }
}

export function invalid(detail: string, attr: string | null = null, code = 'invalid_input'): ApiError {
  return new ApiError(400, 'validation_error', code, detail, attr);
}

export function parseError(detail: string): ApiError {
  return new ApiError(400, 'invalid_request', 'parse_error', `JSON parse error - ${detail}`);
}

export function forbidden(detail: string): ApiError {
  return new ApiError(403, 'authentication_error', 'permission_denied', detail);
}

export function notFound(detail = 'Not found.'): ApiError {
  return new ApiError(404, 'invalid_request', 'not_found', detail);
}

export function serverError(detail = 'A server error occurred.'): ApiError {
  return new ApiError(500, 'server_error', 'error', detail);
}

/** For what PostHog can do and the sandbox cannot: an error is better than an invented answer. */
export function unsupported(what: string): ApiError {
  return invalid(`The sandbox does not support ${what}.`, null, 'sandbox_unsupported');
}
