import assert from 'node:assert/strict';
import { it } from 'node:test';
import { isWrite, type Answer } from '../../sandbox/index.js';
import { inProcess } from '../support/in-process.js';
import { keepingId } from '../faults/support/scene.js';
import { thorough } from '../faults/support/sweep.js';
import { edit, firstApply } from './stories.js';

const NOT_FOUND = { status: 404, body: { type: 'invalid_request', code: 'not_found', detail: 'Endpoint not found.' } };
const WEB_PAGE = {
  status: 404,
  headers: { 'Content-Type': 'text/html' },
  body: '<html><title>Not found</title></html>',
};
const INTERNAL = { status: 403, body: { detail: 'This action does not support Personal API Key access' } };

const EXTRAS = /\/(members|schema_property_groups|event_schemas|references|dependent_flags)\//;
const FILTERS = ['deleted', 'archived', 'event_definition', 'ordering'];

/** Servers that have the objects' own routes and little else. */
export function lesserServers(): void {
  const lacking: [string, Answer, RegExp][] = [
    ['a web page', WEB_PAGE, /does not list its members/],
    ['403', INTERNAL, /may not list the members/],
  ];
  if (thorough) lacking.push(['404', NOT_FOUND, /does not list its members/]);
  for (const [name, answer, whyNoOwner] of lacking) {
    it(`takes every kind, and says what it cannot, if its other routes answer ${name}`, async (t) => {
      const scene = await inProcess(t, firstApply.files, { server: 'older' });
      const { sandbox, posthog, plan, apply, read, write } = scene;
      await posthog.post('feature_flags/', { key: 'theirs' });
      sandbox.intercept({ before: ({ path }) => (EXTRAS.test(path) ? answer : undefined) });

      const { warnings, changes } = await plan();
      assert.equal(warnings.length, 3, warnings.join('\n'));
      for (const words of [/properties stay in git only/, whyNoOwner, /does not list deleted flags. .* key form,/])
        assert.match(warnings.join('\n'), words);
      assert.match(changes.find(({ kind }) => kind === 'alert').refused, /cannot be subscribed: .* give a user id/);

      write('alerts/low.yaml', read('alerts/low.yaml').replace('you@example.com', String(sandbox.user.id)));
      assert.equal((await apply()).applied, Object.keys(firstApply.files).length);
      assert.doesNotMatch((await plan()).warnings.join(), /deleted flags/);

      for (const file of ['actions/joined.yaml', 'experiments/form.yaml']) write(file, `${read(file)}deleted: true\n`);
      assert.match((await plan()).warnings.join('\n'), /does not say what uses its actions/);
      await apply();
      assert.deepEqual(
        sandbox.requests.filter((request) => isWrite(request) && EXTRAS.test(request.path)),
        [],
      );
    });
  }

  it('tells objects apart although its lists ignore their filters', async (t) => {
    const other = 'name: other\nproperties: { size: { type: number } }\n';
    const { sandbox, posthog, apply, read, write } = await inProcess(t, { ...edit.before, 'events/other.yaml': other });
    sandbox.intercept({
      async before({ method, path, query }) {
        if (method !== 'GET' || !FILTERS.some((filter) => filter in query)) return undefined;
        return { status: 200, body: await posthog.get(`${path.split('/')[4]}/`) };
      },
    });
    await apply();
    write('events/left.yaml', '');
    for (const [file, text] of Object.entries(edit.files)) write(file, keepingId(read(file), text));
    await apply();

    const groups = await posthog.all('schema_property_groups');
    const held = groups.map(({ name, properties }) => `${name}: ${properties.map((one) => one.name).join()}`);
    assert.deepEqual(held.sort(), ['other properties: size', 'signed_up properties: seats']);
  });
}
