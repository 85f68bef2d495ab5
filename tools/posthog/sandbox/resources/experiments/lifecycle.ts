import { invalid } from '../../http/errors.js';
import { choice, nullable, readFields, required, text } from '../../http/fields.js';
import { ok, type Call, type Route } from '../../http/route.js';
import type { Experiment, Flag } from '../../store/product-rows.js';
import { changeFlag } from '../flags/change.js';
import { variantsOf } from '../flags/filters.js';
import { flagOf } from './flag.js';
import { settleMetrics } from './metrics.js';
import { experimentView, findExperiment, statusOf, type Status } from './views.js';

export const CONCLUSION = {
  conclusion: nullable(choice('won', 'lost', 'inconclusive', 'stopped_early', 'invalid')),
  conclusion_comment: nullable(text()),
};

interface Verb {
  from: Status[];
  /** What changes in the experiment, and in its flag. */
  effect(call: Call, experiment: Experiment, flag: Flag): [Partial<Experiment>, Partial<Flag>?];
}

const LAUNCHED: Status[] = ['running', 'paused', 'stopped'];

const ending = (call: Call, experiment: Experiment): Partial<Experiment> => ({
  end_date: experiment.end_date ?? call.world.now(),
  ...readFields(call.body, CONCLUSION),
});

const VERBS: Record<string, Verb> = {
  launch: { from: ['draft'], effect: (call) => [{ start_date: call.world.now() }, { active: true }] },
  pause: { from: ['running'], effect: () => [{}, { active: false }] },
  resume: { from: ['paused'], effect: () => [{}, { active: true }] },
  end: { from: ['running', 'paused'], effect: (call, experiment) => [ending(call, experiment)] },
  ship_variant: {
    from: LAUNCHED,
    effect(call, experiment, { filters }) {
      const keys = variantsOf(filters).map(({ key }) => key);
      const winner = required(readFields(call.body, { variant_key: choice(...keys) }).variant_key, 'variant_key');
      const variants = variantsOf(filters).map((one) => ({ ...one, rollout_percentage: one.key === winner ? 100 : 0 }));
      const everyone = { properties: [], rollout_percentage: 100, description: 'Added when the experiment was ended.' };
      const groups = [everyone, ...(filters.groups ?? [])];
      return [ending(call, experiment), { filters: { ...filters, groups, multivariate: { variants } } }];
    },
  },
  archive: {
    from: ['stopped'],
    effect(call, experiment, flag) {
      if (experiment.archived) throw invalid('The experiment is already archived.');
      return [{ archived: true }, call.server === 'newer' && !flag.active ? { archived: true } : undefined];
    },
  },
  unarchive: {
    from: ['stopped'],
    effect(_, experiment, flag) {
      if (!experiment.archived) throw invalid('The experiment is not archived.');
      return [{ archived: false }, flag.archived ? { archived: false } : undefined];
    },
  },
  reset: {
    from: LAUNCHED,
    effect: () => [{ start_date: null, end_date: null, conclusion: null, conclusion_comment: null, archived: false }],
  },
};

export function saveExperiment(call: Call, experiment: Experiment, change: Partial<Experiment>): void {
  Object.assign(experiment, change, { version: experiment.version + 1, updated_at: call.world.now() });
  settleMetrics(experiment);
}

export const lifecycleRoutes: Route[] = Object.entries(VERBS).map(([name, verb]) => ({
  method: 'POST',
  path: `experiments/:id/${name}`,
  scope: 'experiment:write',
  handle(call) {
    const experiment = findExperiment(call);
    const status = statusOf(call, experiment);
    if (!verb.from.includes(status)) throw invalid(`Cannot ${name} an experiment whose status is ${status}.`);
    const flag = flagOf(call, experiment);
    const [change, flagChange] = verb.effect(call, experiment, flag);
    if (flagChange) changeFlag(call, flag, flagChange);
    saveExperiment(call, experiment, change);
    return ok(experimentView(call, experiment));
  },
}));
