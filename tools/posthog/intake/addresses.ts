import { normalizeHost } from '../api/host.js';
import { describeTarget, type Target } from '../api/target.js';
import type { Kind, Remote } from '../engine/kind.js';
import type { Config } from '../specs/config.js';
import { UserError } from '../support/errors.js';

/** An object as its page's address names it: the value of one of its fields. */
export interface Address {
  kind: Kind;
  field: string;
  value: string;
}

const BASE = 'https://page.invalid';
const SLOT = /^~([\w.]+)~$/;

export function isAddress(word: string): boolean {
  return /^([a-z][a-z\d+.-]*:\/\/|\/|[^/]*\.[^/]*\/|[^/]*:\d+\/)/i.test(word);
}

/** Reads an address as copied from the browser. It is only ever read: requests go to the project's own host. */
export function readAddress(word: string, kinds: Kind[], target: Target, config: Config): Address {
  const host = word.startsWith('/') ? target.host : normalizeHost(word, 'That address');
  const url = new URL(word.replace(/^([a-z][a-z\d+.-]*:\/\/)?[^/?#]*\/*/i, '/'), BASE);
  const [, project, path = ''] = /^(?:\/project\/([^/]+))?(.*)$/.exec(url.pathname) ?? [];
  const shown = `${host}${url.pathname}`;
  if (host !== target.host || (project !== undefined && project !== String(target.projectId))) {
    const [name] =
      Object.entries(config.environments ?? {}).find(([, { project_id }]) => `${project_id}` === project) ?? [];
    const remedy =
      name !== undefined && name !== target.environment
        ? `To import from there, pass --environment ${name}.`
        : 'Copy the address from this project, or correct the settings.';
    const what = host === target.host ? 'in another project' : 'on another host';
    throw new UserError(`${shown} is ${what}: this command reads ${describeTarget(target)}. ${remedy}`);
  }
  // One kind's page may lie below another's, and then the longer one is meant.
  const pages = kinds.map((kind) => ({ kind, page: pageOf(kind) })).sort((a, b) => size(b.page) - size(a.page));
  for (const { kind, page } of pages) {
    const slots = slotsOf(page, path, url.searchParams);
    const [field, value] = slots.find(([name]) => name === 'id') ?? slots[0] ?? [];
    if (field && value) return { kind, field, value };
  }
  throw new UserError(
    `${shown} is not the page of one object. Open the object itself and copy that address, or give kind/id.`,
  );
}

/** The fields that stand in the address of a kind's pages, such as an insight's short_id. */
export function addressFields(kind: Kind): string[] {
  return partsOf(pageOf(kind))
    .flatMap((part) => SLOT.exec(part)?.[1] ?? [])
    .filter((field) => !field.includes('.'));
}

/** The kind's page, with `~field~` wherever a field of the object goes. */
function pageOf(kind: Kind): URL {
  const slot = (path: string[]): object =>
    new Proxy(
      {},
      { get: (_target, key) => (typeof key === 'string' ? slot([...path, key]) : () => `~${path.join('.')}~`) },
    );
  return new URL(kind.page(slot([]) as Remote), BASE);
}

const partsOf = (page: URL): string[] => [...page.pathname.split('/'), ...page.searchParams.values()];
const size = (page: URL): number => partsOf(page).length;

/** What an address has in each of the page's slots; nothing if it is another page. */
function slotsOf(page: URL, path: string, query: URLSearchParams): [string, string][] {
  const steps = path.split('/');
  const given = [
    ...page.pathname.split('/').map((_part, index) => steps[index]),
    ...[...page.searchParams.keys()].map((key) => query.get(key) ?? undefined),
  ];
  const slots: [string, string][] = [];
  for (const [index, part] of partsOf(page).entries()) {
    const [field, value] = [SLOT.exec(part)?.[1], given[index]];
    if (field && value && /^[\w-]+$/.test(value)) slots.push([field, value]);
    else if (part !== value) return [];
  }
  return slots;
}
