import * as z from 'zod';
import type { Annotation, AnnotationBody } from '../api/types.js';
import type { Kind, State } from '../engine/kind.js';
import { readMarker } from '../engine/marker.js';
import { reference } from '../queries/shorthand/field.js';
import { withoutEmpty, type JsonObject } from '../support/json.js';
import type { Problem } from '../support/problem.js';
import type { Ids, Slugs } from '../support/references.js';
import { characters, trimmed } from '../support/words.js';
import { HOMELESS, ownAnnotations, STAMP_ROOM, type OwnAnnotation } from './annotations/resource.js';
import { bookkeeping, markedText, showReference, slugFor } from './common.js';
import { faithfulSpec } from './faithful.js';

const CONTENT_LIMIT = 8192;
// An organization's annotation is told from other projects' by its marker, so the longest one has to fit.
const SHARED_LIMIT = CONTENT_LIMIT - 500;
const PLACES = ['insight', 'dashboard'] as const;
const DATE =
  'Write a day, as 2026-03-30, or a time with its zone, as 2026-03-30T14:00:00Z or 2026-03-30T16:00:00+02:00.';
const times = [z.iso.date(), z.iso.datetime({ offset: true })];

const schema = z.strictObject({
  ...bookkeeping(['content', 'date']),
  content: markedText(CONTENT_LIMIT).describe("The text on the charts, followed by the tool's marker."),
  name: z.string().optional().describe('PostHog has no place for it, so it stays in git.'),
  description: z.string().optional().describe('PostHog has no place for it, so it stays in git.'),
  date: z
    .string()
    .refine((text) => times.some((form) => form.safeParse(text).success), DATE)
    .describe('When it happened: a time with its zone, or a day, which means midnight UTC.'),
  scope: z
    .enum(['project', 'organization', ...PLACES])
    .optional()
    .describe('Where it shows. Default: on the insight or dashboard, if one is given, else in the project.'),
  insight: reference.optional().describe('The slug of the one insight that shows it.'),
  dashboard: reference.optional().describe('The slug of the one dashboard that shows it.'),
});

type Spec = z.output<typeof schema>;

const scopeOf = (spec: Spec): string => spec.scope ?? PLACES.find((place) => spec[place] !== undefined) ?? 'project';

/** One spelling for each instant. */
function instant(text: string | null | undefined): string | null {
  const time = Date.parse(text ?? '');
  return Number.isNaN(time)
    ? null
    : new Date(time).toISOString().replace(/(T00:00:00)?\.000Z$/, (_, day) => (day ? '' : 'Z'));
}

function check(spec: Spec): Problem[] {
  const scope = scopeOf(spec);
  const error = (key: string, message: string, hint: string): Problem[] => [
    { severity: 'error', path: [key], message, hint },
  ];
  if (scope === 'organization' && characters(trimmed(spec.content)) > SHARED_LIMIT)
    return error('content', `For the whole organization, ${SHARED_LIMIT} characters are the most.`, 'Shorten it.');
  return PLACES.flatMap((place) => {
    if ((spec[place] !== undefined) === (scope === place)) return [];
    return scope === place
      ? error('scope', `This scope needs the ${place}.`, `Add "${place}" with its slug.`)
      : error(place, `An annotation has one scope, and this one's is ${scope}.`, `Remove "${place}", or change that.`);
  });
}

const placesOf = ({ insight, dashboard }: Spec, ids: Ids): Record<'insight' | 'dashboard', number | null> => ({
  insight: insight === undefined ? null : ids.of('insight', insight),
  dashboard: dashboard === undefined ? null : ids.of('dashboard', dashboard),
});

const desired = (spec: Spec, ids: Ids): State => ({
  content: trimmed(spec.content),
  date: instant(spec.date),
  scope: scopeOf(spec),
  ...placesOf(spec, ids),
});

/** The app also records where an annotation was made, which means nothing outside that scope. */
const shownOn = ({ scope, dashboard_item, dashboard_id }: Annotation): ReturnType<typeof placesOf> => ({
  insight: scope === 'dashboard_item' ? (dashboard_item ?? null) : null,
  dashboard: scope === 'dashboard' ? (dashboard_id ?? null) : null,
});

const shorten = ({ content, date, scope, insight, dashboard }: State, slugs: Slugs): JsonObject =>
  withoutEmpty({
    content,
    date,
    scope: scope === 'organization' ? scope : undefined,
    insight: slugFor('insight', insight, slugs),
    dashboard: slugFor('dashboard', dashboard, slugs),
  });

export const annotation: Kind<Spec, OwnAnnotation, AnnotationBody> = {
  name: 'annotation',
  folder: 'annotations',
  scope: 'annotation',
  schema,
  refersTo: [...PLACES],
  resource: ownAnnotations,
  page: ({ id }) => `/data-management/annotations/${id}`,
  fields: ['content', 'date', 'scope', ...PLACES],
  identity: {
    field: 'content',
    of: ({ content }) => readMarker(content).text,
    // "Deploy" on another day is another annotation.
    agrees: (spec, { date_marker }) => instant(spec.date) === instant(date_marker),
  },
  marker: {
    field: 'content',
    limit: CONTENT_LIMIT - STAMP_ROOM,
    read: ({ content }) => content,
    write: (content) => ({ content }),
  },
  restoreNote: 'PostHog also hides an annotation for as long as its insight or dashboard is deleted.',
  check,

  desired,
  observed: (object) => ({
    date: instant(object.date_marker),
    scope: object.scope === 'dashboard_item' ? 'insight' : object.scope,
    ...shownOn(object),
  }),
  toPostHog(spec, { ids, object }) {
    const { insight, dashboard } = placesOf(spec, ids);
    const scope = insight === null ? scopeOf(spec) : 'dashboard_item';
    const place = { scope, dashboard_item: insight, dashboard_id: dashboard };
    return {
      always: object ? undefined : { creation_type: 'GIT' },
      date: { date_marker: new Date(spec.date).toISOString() },
      scope: place,
      insight: place,
      dashboard: place,
    };
  },
  toSpec: (state, context) =>
    context.object.homeless
      ? 'was shared with the whole organization in the UI, so its project is not known. Set its scope back there'
      : faithfulSpec({ schema, check, desired, shorten }, state, context),

  show: { insight: showReference('insight'), dashboard: showReference('dashboard') },
  review: ({ object }) => (object?.homeless ? { refusal: HOMELESS } : {}),
  reviewDeletion: ({ homeless }) => (homeless ? { refusal: HOMELESS } : {}),
  uses: (object) => Object.entries(shownOn(object)).flatMap(([kind, id]) => (id === null ? [] : { kind, id })),
  passOver: ({ creation_type, content }) =>
    creation_type === 'GIT' && !readMarker(content).marker ? 'made by a deploy script' : undefined,
};
