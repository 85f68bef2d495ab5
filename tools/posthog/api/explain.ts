import { oneLine } from '../render/terminal.js';
import { isObject, valueAt } from '../support/json.js';
import { ApiError, type NoAnswer, type Reason } from './errors.js';
import { EU_HOST, US_HOST } from './host.js';

const MAX_DETAIL = 400;
const MAY_BE_SAVED = 'The change may have been saved.';

/** The request that went wrong. */
export interface Context {
  host: string;
  projectId: number;
  /** Completes "could not ...", as in `list insights`. */
  what: string;
  writes: boolean;
}

/** The error for an answer that is not a success. */
export function explainStatus(context: Context, status: number, body: unknown, location?: string | null): ApiError {
  const [code, attr] = [textAt(body, 'code'), textAt(body, 'attr')];
  // A 302 or 303 is also how some servers answer a write that they have handled.
  const uncertain = context.writes && (status >= 500 || status === 302 || status === 303);
  const [reason, message] = status < 400 ? redirected(context, status, location) : refused(context, status, body, attr);
  const details = { status, code, attr, body, uncertain };
  return new ApiError(reason, uncertain ? `${message} ${MAY_BE_SAVED}` : message, details);
}

function refused({ host, projectId, what }: Context, status: number, body: unknown, attr?: string): [Reason, string] {
  const detail = detailOf(body);
  const said = `(${status}${attr ? `, field ${shorten(attr)}` : ''})${detail ? `: ${sentence(detail)}` : '.'}`;
  const keys = `${host}/settings/user-api-keys`;
  const scope = /required scope '?([\w:*]+)/i.exec(detail)?.[1];
  if (status === 401) return ['key', `${host} did not accept the API key ${said} ${keyAdvice(host)}`];
  if (status === 403 && scope) {
    return ['scope', `The API key lacks the scope ${scope}, which is needed to ${what}. Add it at ${keys}.`];
  }
  if (status === 403 && /access to the requested (project|organization)/i.test(detail)) {
    const remedy = `Check the project id (POSTHOG_PROJECT_ID), or give the key access at ${keys}.`;
    return ['project', `The API key has no access to project ${projectId} on ${host} ${said} ${remedy}`];
  }
  if (status === 404 && /^(project|environment|team) not found/i.test(detail)) {
    const remedy = "Check the project id (POSTHOG_PROJECT_ID): it is the number after /project/ in PostHog's address.";
    return ['project', `There is no project ${projectId} on ${host}. ${remedy}`];
  }
  if (status >= 500) return ['server', `PostHog failed to ${what} ${said}`];
  if (!isObject(body) && [403, 404, 407].includes(status)) {
    return ['server', `Could not ${what} ${said} That is not an answer of PostHog's API. ${checkHost(host)}`];
  }
  const rights = status === 403 ? " Check that the key's owner may do this in PostHog." : '';
  return ['rejected', `PostHog refused to ${what} ${said}${rights}`];
}

function keyAdvice(host: string): string {
  const check = `Check that the key is complete and still listed at ${host}/settings/user-api-keys.`;
  if (host !== US_HOST && host !== EU_HOST) return check;
  const [region, other] = host === US_HOST ? ['EU', EU_HOST] : ['US', US_HOST];
  return `A key works in one region only: if your project is in the ${region}, set POSTHOG_HOST=${other}. ${check}`;
}

function redirected({ host, what }: Context, status: number, location?: string | null): [Reason, string] {
  const to = location && URL.canParse(location, host) ? new URL(location, host) : undefined;
  const start = `Could not ${what}: ${host} answered with a redirect (${status})`;
  if (!to || to.origin === host)
    return ['server', `${start}${to ? ` to ${shorten(to.pathname)}` : ''}. ${checkHost(host)}`];
  const remedy = 'If PostHog is there, set POSTHOG_HOST to it.';
  return ['server', `${start} to ${shorten(to.origin)}, and the key goes only to the configured host. ${remedy}`];
}

/** The error for a success whose body is not what the API sends. */
export function explainUnreadable({ host, what, writes }: Context, status: number, body: unknown): ApiError {
  const text = typeof body === 'string' ? body.trim() : undefined;
  const found = text?.startsWith('<') ? detailOf(text) : text === '' ? 'empty' : 'not the JSON that was expected';
  const message = `Could not ${what}: the answer (${status}) was ${found}. ${checkHost(host)}`;
  return new ApiError('server', writes ? `${message} ${MAY_BE_SAVED}` : message, { status, body, uncertain: writes });
}

export function explainNoAnswer({ host, what, writes }: Context, failure: NoAnswer): ApiError {
  const uncertain = writes && failure.sent;
  const cause = shorten(failure.message);
  const start = failure.sent
    ? `Could not ${what}: no complete answer came from ${host} (${cause}).`
    : `Could not reach ${host} (${cause}).`;
  const message = [start, uncertain ? MAY_BE_SAVED : '', networkAdvice(failure)].filter(Boolean).join(' ');
  return new ApiError('unreachable', message, { code: failure.code, uncertain });
}

export function isCertificateFault({ code }: NoAnswer): boolean {
  return /CERT|UNABLE_TO_VERIFY/.test(code ?? '');
}

function networkAdvice(failure: NoAnswer): string {
  if (isCertificateFault(failure))
    return 'To trust a private certificate authority, set NODE_EXTRA_CA_CERTS to its file.';
  if (!failure.sent) return 'Check the host (POSTHOG_HOST), the network and any proxy.';
  return failure.code === 'ETIMEDOUT' ? 'If PostHog is only slow, raise --timeout.' : '';
}

/** Whether PostHog itself said that the object is not there, as opposed to the project, the endpoint or a gateway. */
export function isGone(error: unknown): boolean {
  if (!(error instanceof ApiError) || error.status !== 404 || error.reason !== 'rejected') return false;
  return !/^(endpoint|organization) not found/i.test(detailOf(error.body));
}

function checkHost(host: string): string {
  return `Check that ${host} is PostHog's address and that no login page or firewall stands in front of it.`;
}

function detailOf(body: unknown): string {
  if (typeof body === 'string' && body.trimStart().startsWith('<')) {
    const title = /<title>([^<]{1,200})</i.exec(body)?.[1]?.trim();
    return title ? `an HTML page titled "${shorten(title)}"` : 'an HTML page';
  }
  if (body == null || typeof body === 'string') return shorten(body ?? '');
  const detail = textAt(body, 'detail') ?? textAt(body, 'query_status', 'error_message') ?? textAt(body, 'error');
  return shorten(detail ?? textAt(body, 'message') ?? JSON.stringify(body));
}

function textAt(body: unknown, ...path: string[]): string | undefined {
  const value = valueAt(body, path);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function shorten(text: string): string {
  const trimmed = text.trim();
  return oneLine(trimmed.length > MAX_DETAIL ? `${trimmed.slice(0, MAX_DETAIL)}...` : trimmed);
}

function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}
