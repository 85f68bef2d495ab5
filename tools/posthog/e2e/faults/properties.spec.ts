import { it } from 'node:test';
import fc from 'fast-check';
import { play, story } from './model/play.js';

const { POSTHOG_TOOLS_RUNS = '10', POSTHOG_TOOLS_SEED = '1' } = process.env;

it('keeps its promises through any sequence of spec edits, UI edits, faults and applies', () =>
  fc.assert(fc.asyncProperty(story, play), { seed: Number(POSTHOG_TOOLS_SEED), numRuns: Number(POSTHOG_TOOLS_RUNS) }));
