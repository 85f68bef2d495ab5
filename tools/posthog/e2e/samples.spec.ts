import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { kinds } from '../kinds/index.js';
import { filesOf, referenceData, REPOSITORY } from './support/repository.js';
import { applied, exited } from './support/specs.js';

// Once someone has applied the sample, it names their project and their ids, which mean nothing in a test's sandbox.
const unapplied = (text: string) =>
  text.replace(/^(project_id|host): .*\n/gm, '').replace(/(posthog_id"?: )\d+/, '$1null');
const sample = Object.fromEntries(
  Object.entries(filesOf('.', ['posthog.config.yaml', 'docs/taxonomy.md', 'dashboards', 'insights', 'cohorts'])).map(
    ([file, bytes]) => [file, unapplied(String(bytes))],
  ),
);
const examples = filesOf('examples');

describe('the sample workspace', () => {
  it('applies, settles, and gives a report with a number in every week', async (t) => {
    const { cli, posthog, settled } = await applied(t, sample);

    await settled();
    assert.deepEqual(await posthog.tiles('Developer funnel'), [
      '## From first visit to first deploy',
      'Page views by landing page',
      'Clicks on the install command',
      'Deploys',
      'Activation',
      'Retention after sign-up',
    ]);
    const [{ rows }] = JSON.parse(exited(await cli('report --format json'), 0).stdout).sections;
    assert.equal(new Set(rows.map(({ insight }) => insight)).size, 5);
    assert.deepEqual(
      rows.filter(({ status, weeks }) => status !== 'ok' || !weeks.every((value) => value > 0)),
      [],
    );
  });
});

describe('the JSON Schemas', () => {
  const ajv = new Ajv({ strict: false, validateFormats: false });
  const schemaOf = (name: string) =>
    ajv.compile(JSON.parse(readFileSync(join(REPOSITORY, `schemas/${name}.json`), 'utf8')));

  for (const { name, folder } of [...kinds, { name: 'config', folder: 'posthog.config' }]) {
    it(`accept the ${name} files of both workspaces, and refuse a mistyped key`, () => {
      const valid = schemaOf(name);
      const files = [...Object.entries(sample), ...Object.entries(examples)].filter(
        ([file]) => file.startsWith(folder) && /\.(json|yaml)$/.test(file),
      );
      assert.ok(files.length > 0, `examples/ has no ${name}`);
      for (const [file, bytes] of files) {
        const spec = parse(String(bytes));
        assert.ok(valid(spec), `${file}: ${ajv.errorsText(valid.errors)}`);
        assert.ok(spec.deleted || !valid({ ...spec, nmae: 'x' }), file);
      }
    });
  }
});

describe('real queries', () => {
  const real = referenceData('samples/real-queries.json');
  const skip = !real && 'the real samples are not beside this repository';

  it('apply as kind: query, are stored as written, and settle even after a re-save', { skip }, async (t) => {
    const namesIds = (query) => /"cohort"|ActionsNode|"actions"|actionId/.test(JSON.stringify(query));
    const usable = real.queries.filter(
      ({ form, validAgainstPublishedSchema, query }) =>
        form !== 'legacy-filters' && validAgainstPublishedSchema && !namesIds(query),
    );
    assert.ok(usable.length > 30);
    const files = usable.map(({ id, query }) => [`insights/${id}.json`, { kind: 'query', name: id, query }]);
    const { posthog, settled } = await applied(t, Object.fromEntries(files));
    await settled();

    const unversioned = (value) =>
      JSON.parse(JSON.stringify(value, (key, item) => (key === 'version' ? undefined : item)));
    for (const { id, form, query } of usable) {
      const stored = (await posthog.named('insights', id)).query;
      assert.deepEqual(unversioned(form === 'bare-query' ? stored.source : stored), unversioned(query), id);
      await posthog.resave(id);
    }
    await settled();
  });
});
