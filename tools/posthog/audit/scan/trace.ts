import { expand, type Expanded } from './resolve/arguments.js';
import { callersOf } from './resolve/callers.js';
import { type Caller, Evaluator } from './resolve/evaluator.js';
import type { Project } from './resolve/project.js';
import { asText, type Textual } from './resolve/texts.js';
import type { Shape } from './sdks/shape.js';
import type { Sink } from './sdks/sinks.js';
import { pick, propertiesOf } from './sdks/slots.js';
import type { Call, Fn } from './syntax/form.js';
import type { Sdk, Site } from './types.js';

/** One name, or one unknown name, at the call that chooses it. */
export interface Finding extends Pick<Site, 'properties' | 'properties_complete' | 'server' | 'person'> {
  call: Call;
  sdk: Sdk;
  kind: Shape['kind'];
  name?: string;
  prefix?: string;
  suffix?: string;
}

const DEEPEST_WRAPPER = 10;
const MOST_CHAINS = 50_000;

function namesIn(evaluator: Evaluator, args: Expanded, shape: Shape): Textual[] | undefined {
  if (args.positional.length < (shape.least ?? 0)) return undefined;
  if (shape.command) {
    const commands = pick(evaluator, args, '0');
    const waiting = commands.filter((value) => value.is === 'opaque').filter((value) => value.needs);
    if (!commands.some((value) => value.is === 'text' && value.text === shape.command))
      return waiting.length ? waiting : undefined;
  }
  if (!shape.name) return [];
  const values = pick(evaluator, args, shape.name);
  // The argument is there but empty on this path, which is no reason to look for the name elsewhere.
  if (!values.length && shape.name.split(' ').some((slot) => args.labelled.has(slot) || args.positional[Number(slot)]))
    return [];
  const names = values.flatMap((value) => {
    const isModule =
      value.is === 'opaque' && evaluator.project.family === 'elixir' && /^[A-Z]/.test(value.member ?? '');
    if (isModule) return [];
    const isText = value.is === 'text' || value.is === 'opaque' || value.is === 'implicit';
    return isText || (value.is === 'instance' && (value.caseName ?? value.openIn)) ? asText(evaluator, value) : [];
  });
  return names.length ? names : undefined;
}

function details(
  evaluator: Evaluator,
  args: Expanded,
  shape: Shape,
  hasContext: boolean,
): Omit<Finding, 'call' | 'sdk' | 'kind'> {
  const { names, complete } = propertiesOf(evaluator, shape.properties ? pick(evaluator, args, shape.properties) : []);
  if (shape.context) names.delete('distinct_id');
  const named = !shape.person || pick(evaluator, args, shape.person).length > 0;
  return {
    properties: [...names].sort(),
    properties_complete: complete && !(shape.unknown && shape.kind === 'event'),
    server: shape.person !== undefined,
    person: shape.unknown || (!named && shape.context && hasContext) ? undefined : named,
  };
}

/** A function that one call of a factory made is not called on behalf of another. */
function agrees({ closure }: Caller, assumed: Map<Fn, Caller | null>): boolean {
  for (let frame = closure; frame; frame = frame.parent) {
    const chosen = frame.fn && assumed.get(frame.fn);
    if (chosen && frame.fn?.owner === undefined && chosen.call.args !== frame.given?.args) return false;
  }
  return true;
}

function setsContext(project: Project): boolean {
  return ['identify_context', 'PosthogContextMiddleware', 'set_context'].some(
    (word) => project.mentioning(word).length > 0,
  );
}

/**
 * Evaluates the name at an SDK call. Where it depends on a parameter, assumes each caller of that function in turn and
 * evaluates it again, so that whatever the wrappers do to the name and the properties on the way is applied.
 */
export function trace(project: Project, sink: Sink): Finding[] {
  const findings: Finding[] = [];
  let chains = 0;
  const visit = (call: Call, assumed: Map<Fn, Caller | null>, reported: Set<string>): void => {
    const evaluator = new Evaluator(project, 'name', assumed);
    const args = expand(evaluator, { args: sink.call.args, env: undefined });
    let names: Textual[] | undefined;
    const shape = sink.shapes.find((one) => {
      if (sink.doubtful && (!one.person || !/[a-z]/.test(one.name ?? '') || one.least)) return false;
      if (sink.doubtful && !one.context && !pick(evaluator, args, one.person ?? '').length) return false;
      return (names = namesIn(
        evaluator,
        args,
        sink.doubtful ? { ...one, name: one.name?.replace(/(^| )\d( |$)/, '') } : one,
      ));
    });
    if (!shape || !names) return;
    const report = (name: Pick<Finding, 'name' | 'prefix' | 'suffix'>): void => {
      const rest = details(
        new Evaluator(project, 'name', assumed),
        args,
        shape,
        shape.context === true && setsContext(project),
      );
      findings.push({ call, sdk: sink.sdk, kind: shape.kind, ...name, ...rest });
    };
    if (!shape.name) report({});
    const exhausted = assumed.size >= DEEPEST_WRAPPER || chains++ > MOST_CHAINS;
    const seen = new Set(reported);
    let needed: Fn | undefined;
    for (const name of names) {
      const key = name.is === 'text' ? `=${name.text}` : `${name.prefix ?? ''}\n${name.suffix ?? ''}`;
      if (name.is === 'opaque' && name.needs && !exhausted && !assumed.has(name.needs)) needed ??= name.needs;
      else if (!seen.has(key) && key !== '=') {
        seen.add(key);
        if (name.is === 'text') report({ name: name.text });
        else if (!sink.doubtful) report({ prefix: name.prefix || undefined, suffix: name.suffix || undefined });
      }
    }
    if (!needed) return;
    const callers = callersOf(project, needed);
    if (!callers.length) visit(call, new Map(assumed).set(needed, null), seen);
    for (const caller of callers)
      if (agrees(caller, assumed)) visit(caller.call, new Map(assumed).set(needed, caller), seen);
  };
  visit(sink.call, new Map(), new Set());
  return findings;
}
