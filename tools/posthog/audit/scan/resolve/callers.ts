import { posix } from 'node:path';
import type { Source } from '../sources/source.js';
import { type Call, type Cls, type Expr, type Fn, pathOf, type Unit } from '../syntax/form.js';
import { chooseOverloads } from './arguments.js';
import { callValue } from './calls.js';
import { lineageOf } from './classes.js';
import { type Caller, Evaluator } from './evaluator.js';
import type { Project } from './project.js';
import { relayedCalls } from './relayed.js';
import { unnamedCallers } from './unnamed.js';
import type { Value } from './values.js';

const TOPICS = [/analytic|telemetr|track|posthog|metric/i, /flag|feature|experiment|posthog/i];
const ACCESSOR = /^(|get|value|Value|current|[iI]nstance|shared|getInstance|getState|notifier|new)$/;
const DISTINCTIVE =
  /(track|capture|log|send|record|report).*(event|analytic|telemetr)|^(track|capture)_?(?!error|exception|message|screen|image|frame)[a-zA-Z]{3}|^onTrack|posthog|analytic|telemetr|feature.*(flag|enabled)|flag.*enabled/i;

export interface Search<Match> {
  /** The names to start from, each with the files to look in. */
  start: [name: string, sources: Source[]][];
  /** Is given each name under which the thing is handed to other files, alone and after its class's. */
  names?: Set<string>;
  /** Whether these values, reached by this expression, are the thing searched for. */
  match(values: Value[], via: Expr, unit: Unit, call?: Call): Match | undefined;
}

function importersOf(project: Project, { file }: Source): Source[] {
  const stem = posix.parse(file).name;
  return project.mentioning(stem === 'index' ? posix.basename(posix.dirname(file)) : stem);
}

/** Whether a value is the thing, or a hook or a factory that returns it. */
function carries<Match>(project: Project, search: Search<Match>, value: Expr, unit: Unit): boolean {
  const evaluator = new Evaluator(project, 'callee');
  let values = evaluator.evaluate(value, undefined);
  for (let depth = 0; depth < 3 && values.length; depth++) {
    if (search.match(values, value, unit)) return true;
    values = values.flatMap((one) =>
      one.is === 'function' ? callValue(evaluator, one, { args: [], env: undefined }) : [],
    );
  }
  return false;
}

/** Finds the calls of something under every name that it is imported, exported, assigned or returned as. */
export function findCalls<Match>(project: Project, search: Search<Match>): Map<Call, Match> {
  const found = new Map<Call, Match>();
  const visited = new Map<Source, Set<string>>();
  const queue = [...search.start];
  for (const [name, sources] of queue) {
    for (const source of sources) {
      const names = visited.get(source) ?? new Set();
      if (names.has(name)) continue;
      visited.set(source, names.add(name));
      const unit = project.unit(source);
      for (const call of unit.calls.get(name) ?? []) {
        const callees = chooseOverloads(new Evaluator(project, 'callee').evaluate(call.callee, undefined), call);
        const match = search.match(callees, call.callee, unit, call);
        if (match) found.set(call, match);
      }
      for (const alias of unit.aliases.get(name) ?? []) {
        if (!carries(project, search, alias.value, unit)) continue;
        if (!alias.local) search.names?.add(alias.name).add(`${squash(alias.holder ?? '')}.${alias.name}`);
        const everywhere = (): Source[] =>
          alias.name === 'default' ? importersOf(project, source) : project.mentioning(alias.name);
        queue.push([alias.name, alias.local ? [source] : everywhere()]);
      }
    }
  }
  return found;
}

/** Whether a call that reaches `declared` may run `fn` instead. */
function standsFor(project: Project, declared: Fn, fn: Fn): boolean {
  // Kotlin's `expect fun` stands for each platform's `actual fun`.
  if (project.family === 'jvm' && !declared.owner && !fn.owner)
    return declared.name === fn.name && (declared.abstract === true || /Main\//.test(declared.scope.unit.source.file));
  if (declared.name !== fn.name || !declared.owner || declared.owner === fn.owner) return false;
  // Elsewhere one type may be declared in several parts.
  const isOwner = (cls: Cls): boolean =>
    /javascript|python/.test(project.family) ? cls === declared.owner : cls.name === declared.owner?.name;
  if (fn.owner && lineageOf(project, fn.owner).some(isOwner))
    return declared.abstract === true || declared.owner.name !== fn.owner.name;
  // These languages need no `implements`.
  const structural = /go|javascript|python/.test(project.family) && declared.owner.kind === 'interface';
  return (
    structural &&
    declared.parameters.length === fn.parameters.length &&
    (project.family === 'go' || TOPICS.some((topic) => topic.test(`${declared.owner?.name} ${fn.name}`)))
  );
}

const squash = (name: string): string => name.replace(/[\W_]|Impl$/g, '').toLowerCase();

/** A receiver that cannot be traced, such as an injected one, is judged by its names. */
function resembles(value: Value, via: Expr, unit: Unit, fn: Fn, names: Set<string>): boolean {
  if (value.is !== 'opaque' || value.from || value.given || !value.member || !names.has(value.member)) return false;
  const { member } = value;
  const [written, traced] = [pathOf(via), value.trail.split(' ')].map(
    (words) => words.slice(0, -1).findLast((word) => !ACCESSOR.test(word)) ?? '',
  );
  if (/^(PostHogSDK|PostHog|Posthog)$/.test(written ?? '') && fn.owner?.name !== written) return false;
  if (traced === 'this' && pathOf(via).length === 1 && unit === fn.scope.unit) return true;
  if ([written, traced].some((word) => word && names.has(`${squash(word)}.${member}`))) return true;
  const home = `${fn.owner?.name ?? ''} ${fn.scope.unit.source.file} ${member}`;
  return DISTINCTIVE.test(member) || TOPICS.some((topic) => topic.test(`${written} ${traced}`) && topic.test(home));
}

/** Whether the callee is a parameter for which some caller gives this function. */
function isHandedIn(project: Project, callee: Expr, fn: Fn): boolean {
  if (callee.is !== 'name') return false;
  const takers = new Evaluator(project, 'name')
    .evaluate(callee, undefined)
    .flatMap((value) => (value.is === 'opaque' ? (value.needs ?? []) : []));
  return takers.some((taker) =>
    callersOf(project, taker).some((caller) => {
      const values = new Evaluator(project, 'callee', new Map([[taker, caller]])).evaluate(callee, undefined);
      return values.some((value) => value.is === 'function' && value.fn === fn);
    }),
  );
}

const known = new WeakMap<Fn, Caller[]>();

export function callersOf(project: Project, fn: Fn): Caller[] {
  const cached = known.get(fn);
  if (cached) return cached;
  // Set first, in case the search leads back here.
  known.set(fn, []);
  const built = fn.owner?.constructors.includes(fn) ? fn.owner : undefined;
  const start: Search<unknown>['start'] = [
    built ? [built.name, project.mentioning(built.name)] : [fn.id, [fn.scope.unit.source]],
  ];
  // A Ruby job is called as `perform_later`, which is another word.
  if (fn.name === 'perform' && fn.owner) start.push([fn.name, project.mentioning(fn.owner.name)]);
  const names = new Set(fn.name ? [fn.name, `${squash(fn.owner?.name ?? '')}.${fn.name}`] : []);
  const found = findCalls(project, {
    start,
    names,
    match(values, via, unit, call): Pick<Caller, 'closure'> | undefined {
      if (built) {
        const classes = values.filter((value) => value.is === 'class' && value.cls === built);
        const constructors = built.constructors.map((one): Value => ({ is: 'function', fn: one, env: undefined }));
        const chosen =
          !call || chooseOverloads(constructors, call).some((one) => one.is === 'function' && one.fn === fn);
        return classes.length && chosen ? { closure: undefined } : undefined;
      }
      const functions = values.filter((value) => value.is === 'function');
      const exact = functions.find((value) => value.fn === fn);
      if (exact) return { closure: exact.env };
      const likely = functions.length
        ? functions.some((value) => standsFor(project, value.fn, fn))
        : !values.some((value) => value.is === 'opaque' && value.from && /posthog/i.test(value.from)) &&
          values.some((value) => resembles(value, via, unit, fn, names));
      return likely || (call && !functions.length && isHandedIn(project, via, fn)) ? { closure: undefined } : undefined;
    },
  });
  for (const [call, args] of relayedCalls(project, fn)) {
    found.delete(call);
    found.set({ ...call, args }, { closure: undefined });
  }
  const callers = [...found].filter(([call]) => call.scope.fn !== fn).map(([call, { closure }]) => ({ call, closure }));
  const all = callers.length ? callers : unnamedCallers(project, fn);
  known.set(fn, all);
  return all;
}
