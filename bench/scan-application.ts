import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SHARED = {
  'web/package.json': '{ "name": "web" }',
  'web/tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  'web/src/analytics/index.ts': "export * from './hook';",
  'web/src/analytics/hook.ts': `import { usePostHog } from 'posthog-js/react';
export function useAnalytics() {
  const client = usePostHog();
  return { track: useCallback((name: string, more?: object) => client.capture(name, { app: 'web', ...more }), []) };
}`,
  'api/analytics.py': `from posthog import Posthog
client = Posthog("key")
def track(user, event, **properties):
    client.capture(event, distinct_id=user.id, properties=properties)`,
  'worker/go.mod': 'module example.com/worker',
  'worker/analytics/analytics.go': `package analytics
import "github.com/posthog/posthog-go"
var client posthog.Client
func Track(user, event string) { client.Enqueue(posthog.Capture{DistinctId: user, Event: event}) }`,
};

const repeat = (times: number, part: (at: number) => string): string =>
  Array.from({ length: times }, (_, at) => part(at)).join('\n');

function component(id: number, parts: number, sends: boolean): string {
  const body = repeat(
    parts,
    (at) => `export function List${id}x${at}({ items, onSelect }: Props) {
  const [query, setQuery] = useState('');
  ${sends ? 'const { track } = useAnalytics();' : 'const form = useForm({ defaultValues: { query } });'}
  // Keep track of the rows that match, and reset the group when the query changes.
  const rows = useMemo(() => items.filter((item) => item.title.toLowerCase().includes(query)), [items, query]);
  const choose = async (item: Item) => {
    await api.post(\`/items/\${item.id}/select\`, { source: 'list', position: rows.indexOf(item) });
    ${sends ? `track(EVENTS.chosen, { position: ${at} });` : 'form.reset();'}
    onSelect?.(item);
  };
  return (
    <section className="group flex flex-col gap-2">
      <input value={query} onChange={(event) => setQuery(event.target.value)} placeholder="Search" />
      {rows.map((item) => <Row key={item.id} title={item.title} onClick={() => choose(item)} />)}
    </section>
  );
}`,
  );
  const own = sends
    ? `import { useAnalytics } from '@/analytics';\nconst EVENTS = { chosen: 'event_${id}', unused: 'unused' } as const;\n`
    : '';
  return `import { useMemo, useState } from 'react';\nimport { api, Row, type Item } from '@/shared';\n${own}${body}\n`;
}

function view(id: number, parts: number, sends: boolean): string {
  const body = repeat(
    parts,
    (at) => `@router.post("/items/${id}/${at}")
async def update_${at}(request: Request, user: User = Depends(current_user)) -> dict[str, Any]:
    """Applies the changes and keeps track of who made them."""
    changes = {key: value for key, value in (await request.json()).items() if key in EDITABLE}
    if not changes:
        raise HTTPException(status_code=400, detail=f"Nothing to change for {user.id}")
    item = await Item.objects.filter(owner=user).update(**changes)
    ${sends ? `track(user, "event_${id}", fields=len(changes))` : 'logger.info("updated %s", item.id)'}
    return {"id": item.id, "changed": sorted(changes)}
`,
  );
  return `from fastapi import Depends, Request\n${sends ? 'from analytics import track\n' : ''}\n${body}`;
}

function job(id: number, parts: number, sends: boolean): string {
  const body = repeat(
    parts,
    (at) => `// Run${id}x${at} retries the items that failed.
func (w *Worker) Run${id}x${at}(ctx context.Context, user string) error {
	items, err := w.store.List(ctx, Filter{Owner: user, Limit: 100})
	if err != nil {
		return fmt.Errorf("list items: %w", err)
	}
	for _, item := range items {
		w.queue.Enqueue(Task{ID: item.ID, Attempt: item.Attempt + 1})
	}
	${sends ? `analytics.Track(user, "event_${id}")` : 'w.log.Info("retried", "count", len(items))'}
	return nil
}`,
  );
  return `package jobs\n\nimport (\n\t"context"\n\t"fmt"\n${sends ? '\t"example.com/worker/analytics"\n' : ''})\n\n${body}\n`;
}

/** A monorepo of 70% TSX, 20% Python and 10% Go, in which one file in eleven sends an event through a wrapper. */
export function writeApplication(root: string, size: number): { files: string[]; events: number } {
  const contents = new Map(Object.entries(SHARED));
  let events = 0;
  for (let id = 0; id < size; id++) {
    const [area, parts, sends] = [`area${Math.floor(id / 100)}`, 1 + (id % 7), id % 11 === 0];
    events += Number(sends);
    if (id % 10 < 7) contents.set(`web/src/features/${area}/list-${id}.tsx`, component(id, parts, sends));
    else if (id % 10 < 9) contents.set(`api/${area}/view_${id}.py`, view(id, parts, sends));
    else contents.set(`worker/${area}/job_${id}.go`, job(id, parts, sends));
  }
  for (const [file, content] of contents) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content);
  }
  return { files: [...contents.keys()], events };
}
