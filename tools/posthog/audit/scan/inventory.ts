import { compareText } from '../../support/json.js';
import type { Areas } from './sources/areas.js';
import { foldersAbove, readOrEmpty } from './sources/packages.js';
import { routeOfFile, routeOfScope } from './sources/routes.js';
import { append, type Scope } from './syntax/form.js';
import type { Finding } from './trace.js';
import type { Place, ScanResult, Site } from './types.js';

function functionOf(scope: Scope): string | undefined {
  let { fn } = scope;
  while (fn && !fn.name) fn = fn.scope.parent?.fn;
  return fn?.owner ? `${fn.owner.name}.${fn.name}` : fn?.name;
}

function byPlace(a: Place, b: Place): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.sdk, b.sdk);
}

function withoutUndefined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined)) as T;
}

/** One call may reach an SDK by several ways. It is one site, which can send what any of them does. */
function merge(findings: Finding[]): Finding[] {
  const merged = new Map<string, Finding>();
  for (const finding of findings) {
    const { call, sdk, kind, name, prefix, suffix } = finding;
    const key = JSON.stringify([call.scope.unit.source.file, call.at, sdk, kind, name, prefix, suffix]);
    const other = merged.get(key) ?? finding;
    merged.set(key, {
      ...other,
      properties: [...new Set([...other.properties, ...finding.properties])].sort(),
      properties_complete: other.properties_complete && finding.properties_complete,
      person:
        other.person === true || finding.person === true || (other.person === undefined ? undefined : finding.person),
    });
  }
  return [...merged.values()];
}

export function inventory(
  root: string,
  areas: Areas,
  findings: Finding[],
): Pick<ScanResult, 'events' | 'flags' | 'dynamic' | 'identity'> {
  const texts = new Map<string, string>();
  const textOf = (file: string, read: () => string): string =>
    texts.get(file) ?? texts.set(file, read()).get(file) ?? '';
  const siteOf = ({ call, sdk, properties, properties_complete, server, person }: Finding): Site => {
    const { source } = call.scope.unit;
    const { file } = source;
    const before = textOf(file, () => source.read()).slice(0, call.at);
    const manifests = foldersAbove(file).map((folder) => `${folder}/package.json`);
    const manifest = manifests.map((path) => textOf(path, () => readOrEmpty(root, path))).find(Boolean) ?? '';
    const area = areas.of(file);
    return withoutUndefined({
      file,
      line: before.split('\n').length,
      column: before.length - before.lastIndexOf('\n'),
      sdk,
      language: source.language.name,
      package: area.package,
      area: area.name,
      route: routeOfScope(call.scope) ?? routeOfFile(file, manifest),
      function: functionOf(call.scope),
      properties,
      properties_complete,
      server,
      person,
    });
  };
  const named = { event: new Map<string, Site[]>(), flag: new Map<string, Site[]>() };
  const dynamic: ScanResult['dynamic'] = [];
  const identity: ScanResult['identity'] = [];
  for (const finding of merge(findings)) {
    const { kind, name, prefix, suffix } = finding;
    if (kind !== 'event' && kind !== 'flag') identity.push({ call: kind, ...siteOf(finding) });
    else if (name === undefined) dynamic.push(withoutUndefined({ ...siteOf(finding), kind, prefix, suffix }));
    else append(named[kind], name, siteOf(finding));
  }
  const sorted = (sites: Map<string, Site[]>): [string, Site[]][] => [...sites].sort(([a], [b]) => compareText(a, b));
  return {
    events: sorted(named.event).map(([name, sites]) => ({ name, sites: sites.sort(byPlace) })),
    flags: sorted(named.flag).map(([key, sites]) => ({ key, sites: sites.sort(byPlace) })),
    dynamic: dynamic.sort(byPlace),
    identity: identity.sort(byPlace),
  };
}
