import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isWrite } from '../../sandbox/index.js';
import { story as workspace } from '../support/specs.js';
import { PLACES } from './support/scene.js';
import { edit, firstApply, oddities } from './support/stories.js';
import { answered, killed, sweep, thorough } from './support/sweep.js';

const stories = Object.entries({ 'a first apply': firstApply, 'an edit': edit });

it('the command succeeds at once where every write is saved and none is answered', async (t) => {
  const { apply, sandbox, posthog, idIn } = await workspace(t, firstApply.files);
  let writes = 0;
  sandbox.intercept({ after: (request) => (isWrite(request) ? (writes++ % 2 ? 'html502' : 'drop') : undefined) });

  await apply();

  assert.deepEqual(await posthog.tiles('D'), ['## Sales', 'B', 'A']);
  assert.equal(idIn('insights/a.yaml'), (await posthog.named('insights', 'A')).id);
  assert.deepEqual([writes, (await apply()).writes], [5, []]);
});

for (const place of PLACES) {
  describe(`in the ${place} project, the next apply finishes the job`, () => {
    for (const [name, story] of stories) {
      it(`after a kill at each write of ${name}`, async () => {
        await sweep(story, place, killed('after'));
        if (thorough) await sweep(story, place, killed('before'));
      });

      if (thorough || place === 'home')
        it(`after a dropped connection once each write of ${name} is saved`, () =>
          sweep(story, place, answered('drop', 'after')));

      if (thorough || place === 'staging')
        it(`after a 502 page once each write of ${name} is saved, on the older server`, () =>
          sweep({ ...story, sandbox: { server: 'older' } }, place, answered('html502', 'after')));

      if (!thorough) continue;
      it(`after each write of ${name} is lost on its way`, () => sweep(story, place, answered('drop', 'before')));
    }

    it('where creates die before their tags are saved, and PostHog then goes away', async () => {
      const sandbox = { quirks: { dieBeforeTags: true } };
      for (const story of thorough ? [oddities, firstApply] : [oddities]) {
        await sweep({ ...story, sandbox }, place, answered('drop', 'after', true));
      }
    });
  });
}
