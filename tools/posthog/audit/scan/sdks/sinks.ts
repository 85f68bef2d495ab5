import { findCalls } from '../resolve/callers.js';
import { isUsed } from '../resolve/prefilter.js';
import type { Project } from '../resolve/project.js';
import type { Opaque, Value } from '../resolve/values.js';
import { type Source, wordBits } from '../sources/source.js';
import { type Call, pathOf } from '../syntax/form.js';
import type { Sdk, Wrapper } from '../types.js';
import { amplitude, ga4, mixpanel, segment } from './others.js';
import { posthog, request } from './posthog.js';
import type { SdkTable, Shape } from './shape.js';

export const SDKS = [posthog, mixpanel, segment, amplitude, ga4];

/** A call of an SDK, with the shapes that it may have. */
export interface Sink {
  call: Call;
  sdk: Sdk;
  shapes: Shape[];
  /** Only the file says that the receiver is the SDK, so the call must prove it by naming a person. */
  doubtful?: boolean;
}

/** Worth looking for in every file. Other methods have everyday names, and count only in files that name the SDK. */
const TELLING = /^(capture|bare_capture|track$|logEvent|identify$)|feature_?(flag|enabled)|remote_?config/i;
const NEAR_ANALYTICS = ['analytics', 'Analytics', 'telemetry'].map(wordBits);
const CLIENT_NAME = /^[_$@]?(ph|ph_?client|hog)$/i;

const PLAIN_NAME = /^[_$@#]?(client|instance|sdk)$/;
const ENDPOINT = /\/(capture|batch|i\/v0\/e)\b/;

function recognise(table: SdkTable, shapes: Shape[], values: Value[], mentioned: boolean): Opaque[] {
  const isOwn = values.some((value) => value.is === 'function' || value.is === 'class');
  const isClient = (value: Opaque): boolean => {
    if (value.from) return table.client.test(value.from) || (table.sdk !== 'posthog' && table.client.test(value.trail));
    if (isOwn) return false;
    if (table.client.test(value.trail) || shapes.some(({ on }) => mentioned && on?.test(value.trail))) return true;
    const words = value.trail.split(' ');
    const isPlain = mentioned && TELLING.test(value.member ?? '') && PLAIN_NAME.test(words.at(-2) ?? '');
    return table === posthog && (isPlain || words.some((word) => CLIENT_NAME.test(word)));
  };
  return values.filter((value) => value.is === 'opaque').filter(isClient);
}

function sinksOfMethod(project: Project, table: SdkTable, method: string, mentioning: Set<Source>): Sink[] {
  const shapes = (table.shapes[project.family] ?? []).filter(({ methods }) => methods.split(' ').includes(method));
  const bits = wordBits(method);
  const isNear = (source: Source): boolean =>
    mentioning.has(source) || NEAR_ANALYTICS.some((word) => source.mayHave(word));
  const everywhere = TELLING.test(method) || shapes.some(({ on }) => on && /^(is|get)_?flag/i.test(method));
  const word = method.replace(/\W/g, '');
  // Called, destructured, renamed or read from something; not just a word in a comment.
  const called = new RegExp(`\\b${word}(\\s*[(<{,:}?!]| as )|[.>:<]${word}\\b`);
  const sources =
    method === '[]'
      ? [...mentioning].filter((source) =>
          /getAllFlags|get_all_flags|useFeatureFlags|getFlagVariants/.test(source.read()),
        )
      : project.sources.filter(
          (source) =>
            source.mayHave(bits) &&
            (everywhere || isNear(source)) &&
            called.test(source.read()) &&
            isUsed(word, source),
        );
  const found = findCalls(project, {
    start: [[method, sources]],
    match(values, _via, unit, call): Omit<Sink, 'call'> | undefined {
      const named = values.filter(
        (value) => value.is !== 'opaque' || method === '[]' || (value.member === method && !value.given),
      );
      const mentioned = mentioning.has(unit.source);
      const clients = recognise(table, shapes, named, mentioned);
      const untraced = named.length > 0 && named.every((value) => value.is === 'opaque' && !value.from);
      const doubtful =
        !clients.length && untraced && mentioned && table === posthog && method === 'capture' && call !== undefined;
      if (!clients.length && !doubtful) return undefined;
      const trails = clients.map(({ trail }) => trail);
      const fitting = shapes.filter(({ on, only }) => {
        if (on && !trails.some((trail) => on.test(trail))) return false;
        if (!only) return true;
        // A client's package says more than the file around it, which may use both SDKs.
        const traced = clients.some(({ from }) => from);
        return traced
          ? trails.some((trail) => only.test(`${trail} '${trail.split(' ').join("' '")}'`))
          : only.test(unit.source.read());
      });
      return fitting.length ? { sdk: table.sdk, shapes: fitting, doubtful } : undefined;
    },
  });
  return [...found].map(([call, sink]) => ({ call, ...sink }));
}

/** `mentioning` holds the files that name the SDK. */
export function sdkSinks(project: Project, table: SdkTable, mentioning: Set<Source>): Sink[] {
  const methods = new Set(table.shapes[project.family]?.flatMap((shape) => shape.methods.split(' ')));
  const sinks = [...methods].flatMap((method) => sinksOfMethod(project, table, method, mentioning));
  if (table !== posthog) return sinks;
  const requests = [...mentioning]
    .filter((source) => ENDPOINT.test(source.read()))
    .flatMap((source) => project.unit(source).calls.get('{}') ?? []);
  return [...sinks, ...requests.map((call) => ({ call, sdk: table.sdk, shapes: [request] }))];
}

export function wrapperPath({ call }: Wrapper): string[] {
  return call.match(/[\w?!]+/g) ?? [];
}

export function wrapperSinks(project: Project, wrapper: Wrapper): Sink[] {
  const path = wrapperPath(wrapper);
  const method = path.at(-1) ?? '';
  const { kind = 'event', argument = 0, sdk = 'posthog' } = wrapper;
  const byPosition = typeof argument === 'number';
  const name = byPosition ? `${argument}` : `${argument} 0.${argument} 1.${argument} 2.${argument}`;
  const shapes = [{ kind, methods: method, name, unknown: true }];
  const calls = project
    .mentioning(method)
    .flatMap((source) =>
      [...project.unit(source).calls].flatMap(([last, list]) => (last.replace(/^\$/, '') === method ? list : [])),
    );
  const written = (call: Call): string => pathOf(call.callee).slice(-path.length).join('.').replace(/[$@#]/g, '');
  return calls.filter((call) => written(call) === path.join('.')).map((call) => ({ call, sdk, shapes }));
}
