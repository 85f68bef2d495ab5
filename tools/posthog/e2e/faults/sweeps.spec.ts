import { describe, it } from 'node:test';
import { PLACES } from './support/scene.js';
import { edit, firstApply, oddities } from './support/stories.js';
import { answered, killed, sweep, thorough } from './support/sweep.js';

const stories = Object.entries({ 'a first apply': firstApply, 'an edit': edit });

for (const place of PLACES) {
  describe(`in the ${place} project, the next apply finishes the job`, () => {
    for (const [name, story] of stories) {
      it(`after a kill at each write of ${name}`, async () => {
        await sweep(story, place, killed('after'));
        if (thorough) await sweep(story, place, killed('before'));
      });

      it(`after a dropped connection once each write of ${name} is saved`, () =>
        sweep(story, place, answered('drop', 'after')));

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
