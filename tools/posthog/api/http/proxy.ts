import { BlockList, isIP } from 'node:net';
import { UserError } from '../../support/errors.js';
import { isLoopback } from '../host.js';

export type Variables = Record<string, string | undefined>;

/** The proxy that the environment names for this host, if any. */
export function proxyFor(host: URL, env: Variables): URL | undefined {
  const read = (name: string): string => env[name.toLowerCase()]?.trim() || env[name]?.trim() || '';
  const name = host.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = read(name);
  const exemptions = read('NO_PROXY').split(/[\s,]+/);
  if (!value || exemptions.some((entry) => covers(entry.toLowerCase(), host))) return undefined;

  const address = value.includes('://') ? value : `http://${value}`;
  const proxy = URL.canParse(address) ? new URL(address) : undefined;
  // To another machine, loopback means itself, and plain http would carry the key there unencrypted.
  if (isLoopback(host) && !(proxy && isLoopback(proxy))) return undefined;
  if (!proxy || !/^https?:$/.test(proxy.protocol)) {
    throw new UserError(`${name} is not the address of an http or https proxy. It should look like http://proxy:3128.`);
  }
  return proxy;
}

function covers(entry: string, host: URL): boolean {
  if (entry === '*') return true;
  const hostname = bare(host.hostname);
  if (entry.includes('/')) return inSubnet(hostname, entry);
  const [, name = entry, port] = (isIP(entry) ? null : /^(.*):(\d+)$/.exec(entry)) ?? [];
  if (port && port !== (host.port || (host.protocol === 'https:' ? '443' : '80'))) return false;
  const domain = bare(name).replace(/^\*?\./, '');
  return domain !== '' && (hostname === domain || (!isIP(hostname) && hostname.endsWith(`.${domain}`)));
}

function inSubnet(address: string, subnet: string): boolean {
  const [network = '', bits = ''] = subnet.split('/');
  const version = isIP(network);
  if (!version || isIP(address) !== version || !/^\d+$/.test(bits)) return false;
  if (Number(bits) > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}

function bare(hostname: string): string {
  return hostname.replace(/^\[(.*)\]$/, '$1');
}
