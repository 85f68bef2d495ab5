import type { Scope } from '../syntax/form.js';

/** Frameworks whose routes are files: the package that shows the framework is in use, and the path's route part. */
const FILE_ROUTES: [dependency: RegExp, file: RegExp, dotted?: boolean][] = [
  [/"next"/, /(?:^|\/)app\/((?:.*\/)?)(?:page|layout|route|template|error|loading|not-found)\.[jt]sx?$/],
  [/"(next|nuxt|gatsby)"/, /(?:^|\/)pages\/((?!_app|_document).*)\.(?:[jt]sx?|vue)$/],
  [/"nuxt"/, /(?:^|\/)server\/(?:routes\/)?((?<=routes\/).*?|api\/.*?)(?:\.(?:get|post|put|patch|delete))?\.[jt]s$/],
  [/"@sveltejs\/kit"/, /(?:^|\/)routes\/((?:.*\/)?)\+[^/]+$/],
  [/"expo-router"/, /(?:^|\/)app\/(.*)\.[jt]sx?$/],
  [/"@(remix-run|react-router)\/|"@tanstack\/\w+-(router|start)"/, /(?:^|\/)routes\/(.*?)(?:\/route)?\.[jt]sx?$/, true],
];

/** `manifest` is the text of the nearest package.json. */
export function routeOfFile(file: string, manifest: string): string | undefined {
  for (const [dependency, pattern, dotted] of FILE_ROUTES) {
    const path = dependency.test(manifest) ? pattern.exec(file)?.[1] : undefined;
    if (path === undefined) continue;
    // Groups, slots and layouts organise files and are not part of the URL.
    const segments = path.split(dotted ? /[/.]/ : '/').filter((segment) => !/^(|index|\(.*\)|[@_].*)$/.test(segment));
    return `/${segments.join('/')}`;
  }
  return undefined;
}

/** The route of the nearest enclosing handler, after that of its controller. */
export function routeOfScope(scope: Scope): string | undefined {
  let fn = scope.fn;
  while (fn && fn.route === undefined) fn = fn.scope.parent?.fn;
  if (!fn) return undefined;
  const controller = fn.owner?.route?.replace('[controller]', fn.owner.name.replace(/Controller$/, '')) ?? '';
  return `/${`${controller}/${fn.route}`.split('/').filter(Boolean).join('/')}`;
}
