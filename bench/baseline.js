// The common home-grown script: write every object, then attach every insight, one request at a time.
// Run again, it writes them all again. Usage: node baseline.js <ids file>
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const { POSTHOG_HOST, POSTHOG_PROJECT_ID, POSTHOG_PERSONAL_API_KEY } = process.env;
const [idsFile] = process.argv.slice(2);
const ids = existsSync(idsFile) ? JSON.parse(readFileSync(idsFile, 'utf8')) : {};

async function save(collection, name, body) {
  const id = ids[name];
  const response = await fetch(
    `${POSTHOG_HOST}/api/projects/${POSTHOG_PROJECT_ID}/${collection}/${id ? `${id}/` : ''}`,
    {
      method: id ? 'PATCH' : 'POST',
      headers: { Authorization: `Bearer ${POSTHOG_PERSONAL_API_KEY}`, 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    },
  );
  if (!response.ok) throw new Error(`${response.status}: ${await response.text()}`);
  ids[name] = (await response.json()).id;
}

const boards = Array.from({ length: 20 }, (_, d) => [`d${d}`, Array.from({ length: 10 }, (_, i) => `i${d}-${i}`)]);
for (const [board, insights] of boards) {
  await save('dashboards', board, { name: board, tags: ['bench'] });
  for (const name of insights) {
    const source = { kind: 'TrendsQuery', series: [{ kind: 'EventsNode', event: name }] };
    await save('insights', name, { name, query: { kind: 'InsightVizNode', source } });
  }
}
for (const [board, insights] of boards) {
  for (const name of insights) await save('insights', name, { dashboards: [ids[board]] });
}
writeFileSync(idsFile, JSON.stringify(ids));
