import { fileURLToPath } from 'node:url';
import { CLI, duration, medians, peakMegabytes, timeNode, type Figure } from './measure.js';
import { withScene } from './scene.js';

const BASELINE = fileURLToPath(new URL('baseline.js', import.meta.url));
const SAMPLE = { cwd: fileURLToPath(new URL('..', import.meta.url)) };
const LATENCY = 50;
const PAGE = 500;

export async function startUp(): Promise<Figure[]> {
  const jobs = [
    ['-e', '0'],
    [CLI, '--help'],
    [CLI, 'validate'],
  ].map((words) => () => timeNode(words, SAMPLE));
  const [node = NaN, help = NaN, validate = NaN] = await medians(41, ...jobs);
  const figure = (what: string, ms: number, most: number): Figure => ({
    what,
    measured: `${duration(ms)}, ${(ms / node).toFixed(1)} times \`node -e 0\` (${duration(node)})`,
    target: `at most ${most} times`,
    met: ms <= most * node,
  });
  return [figure('`--help`', help, 2), figure('`validate` of the sample', validate, 3)];
}

export async function applying(): Promise<Figure[]> {
  const [creating, rewriting] = await withScene(0, LATENCY, async (scene) => {
    return [await scene.run(BASELINE, 'ids.json'), await scene.run(BASELINE, 'ids.json')] as const;
  });
  const runs = [];
  for (let round = 0; round < 5; round++) {
    runs.push(
      await withScene(
        20,
        LATENCY,
        async (scene) => [await scene.run(CLI, 'apply'), await scene.run(CLI, 'apply')] as const,
      ),
    );
  }
  const cases = [
    {
      what: 'apply with nothing to change',
      ours: runs.map((run) => run[1]),
      baseline: rewriting,
      most: 25,
      writes: 0,
      speedUp: 25,
    },
    {
      what: 'first apply',
      ours: runs.map((run) => run[0]),
      baseline: creating,
      most: 275,
      writes: Infinity,
      speedUp: 6,
    },
  ];
  return cases.map(({ what, ours, baseline, most, writes: mostWrites, speedUp }) => {
    const ms = ours.map((run) => run.ms).sort((a, b) => a - b)[2] ?? NaN;
    const requests = Math.max(...ours.map((run) => run.requests));
    const writes = Math.max(...ours.map((run) => run.writes));
    const against = `the baseline (${duration(baseline.ms)}, ${baseline.requests} requests)`;
    return {
      what,
      measured: `${duration(ms)}, ${requests} requests, ${writes} writes; ${(baseline.ms / ms).toFixed(1)} times faster than ${against}`,
      target: `at most ${most} requests, ${mostWrites === 0 ? 'no write, ' : ''}${speedUp} times faster`,
      met: requests <= most && writes <= mostWrites && baseline.ms >= speedUp * ms,
    };
  });
}

export async function scaling(): Promise<Figure[]> {
  const plan = [CLI, 'plan', '--detailed-exitcode'];
  return withScene(20, 0, (small) =>
    withScene(200, 0, async (large) => {
      for (const scene of [small, large]) await scene.run(CLI, 'apply');
      const [one = NaN, ten = NaN] = await medians(
        5,
        () => small.run(...plan),
        () => large.run(...plan),
      );
      const megabytes = await peakMegabytes(plan, large);
      const alone = await large.run(...plan);

      const query = {
        kind: 'InsightVizNode',
        source: { kind: 'TrendsQuery', series: [{ kind: 'EventsNode', event: 'other' }] },
      };
      large.sandbox.seedInsights(Array.from({ length: 10_000 }, (_, index) => ({ name: `Unmanaged ${index}`, query })));
      const [crowded = NaN] = await medians(5, () => large.run(...plan));
      const added = (await large.run(...plan)).requests - alone.requests;
      return [
        {
          what: 'plan at ten times the size, no latency',
          measured: `${duration(ten)}, ${(ten / one).toFixed(1)} times the time (${duration(one)}); ${Math.round(megabytes)} MB`,
          target: 'at most 8 times; under 300 MB',
          met: ten <= 8 * one && megabytes < 300,
        },
        {
          what: 'the same beside 10,000 unmanaged insights',
          measured: `${duration(crowded)}, ${added} more requests; ${Math.round(await peakMegabytes(plan, large))} MB`,
          target: `only their ${10_000 / PAGE} list pages`,
          met: added <= 10_000 / PAGE,
        },
      ];
    }),
  );
}
