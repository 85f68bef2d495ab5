import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { kinds } from '../../kinds/index.js';
import { PLACES } from '../faults/support/scene.js';
import { answered, killed, sweep, thorough, type Mishap } from '../faults/support/sweep.js';
import { cases } from './cases.js';
import { examplesComeAndGo } from './examples.js';
import { lesserServers } from './lesser-servers.js';
import { promises } from './promises.js';
import { kindScene } from './scene.js';
import { edit, firstApply } from './stories.js';

const SERVERS = ['newer', 'older'] as const;

it('every kind has a case', () => {
  assert.deepEqual(Object.keys(cases).sort(), kinds.map(({ name }) => name).sort());
});

for (const [row, kind] of kinds.entries()) {
  describe(`any ${kind.name}`, () => {
    for (const [column, [title, check]] of Object.entries(promises).entries()) {
      // Like a chessboard, so that each kind and each promise meets both servers.
      for (const server of thorough ? SERVERS : [SERVERS[(row + column) % 2]]) {
        it(`${title} (${server})`, async (t) => check(await kindScene(t, kind, server), cases[kind.name], kind));
      }
    }
  });
}

describe('the examples', () => {
  examplesComeAndGo('newer', 'tombstones');
  examplesComeAndGo('older', 'removing the specs');
  if (!thorough) return;
  examplesComeAndGo('older', 'tombstones');
  examplesComeAndGo('newer', 'removing the specs');
});

describe('a lesser server', lesserServers);

describe('with one of each kind that a feature ships with, the next apply finishes the job', () => {
  const mishaps = {
    'a kill': killed('after'),
    'a dropped connection': answered('drop', 'after'),
    'a 502 page': answered('html502', 'after'),
    'losing PostHog': answered('drop', 'after', true),
  };
  const inTurn: Mishap = (scene, nth) => Object.values(mishaps)[nth % 4](scene, nth);
  it('after each of these at some write of a first apply', () => sweep(firstApply, 'home', inTurn, 3));
  it('and at some of an edit, in another environment on the older server', () =>
    sweep({ ...edit, sandbox: { server: 'older' } }, 'staging', inTurn, 3));

  for (const [name, mishap] of thorough ? Object.entries(mishaps) : []) {
    for (const [told, story] of Object.entries({ 'a first apply': firstApply, 'an edit': edit })) {
      for (const [server, place] of SERVERS.flatMap((one) => PLACES.map((other) => [one, other] as const))) {
        it(`after ${name} at each write of ${told} (${server}, ${place})`, () =>
          sweep({ ...story, sandbox: { server } }, place, mishap));
      }
    }
  }
});
