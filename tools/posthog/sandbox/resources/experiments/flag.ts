import { equal, type JsonObject } from '../../../support/json.js';
import { invalid, serverError } from '../../http/errors.js';
import { listOf, nullable, object } from '../../http/fields.js';
import type { Call } from '../../http/route.js';
import type { Experiment, Flag, Variant } from '../../store/product-rows.js';
import { live } from '../../store/project.js';
import { addFlag, changeFlag } from '../flags/change.js';
import { nextFilters, variantsOf } from '../flags/filters.js';

const EVEN_SPLIT = [
  { key: 'control', name: 'Control Group', rollout_percentage: 50 },
  { key: 'test', name: 'Test Variant', rollout_percentage: 50 },
];

export function flagOf(call: Call, experiment: Experiment): Flag {
  const flag = call.project.flags.get(experiment.flag_id);
  if (!flag) throw serverError();
  return flag;
}

function checkVariants(call: Call, variants: Variant[], type: string | undefined): void {
  if (variants.length < 2 || variants.length > 20) throw invalid('The feature flag must have 2 to 20 variants.');
  if (call.server === 'older' && variants[0]?.key !== 'control') {
    throw invalid('Feature flag must have control as the first variant.');
  }
  if (type === 'web' && !variants.some(({ key }) => key === 'control')) throw invalid('A control variant is required.');
}

/** An existing flag is linked untouched. Otherwise one is made, with a usage dashboard that nothing can suppress. */
export function linkFlag(call: Call, key: string, sent: Partial<Experiment>): Flag {
  const { feature_flag_variants: variants, rollout_percentage = 100 } = sent.parameters ?? {};
  const existing = live(call.project.flags).find((flag) => flag.key === key);
  if (existing) {
    if (variants && call.server === 'newer') throw invalid('The flag exists and owns its variants.', 'parameters');
    checkVariants(call, variantsOf(existing.filters), sent.type);
    return existing;
  }
  const multivariate = { variants: variants ?? EVEN_SPLIT };
  const filters = nextFilters(call, { groups: [{ properties: [], rollout_percentage }], multivariate });
  checkVariants(call, variantsOf(filters), sent.type);
  return addFlag(
    call,
    { key, name: `Feature Flag for Experiment ${sent.name}`, filters, active: !!sent.start_date },
    true,
  );
}

/** A draft's `parameters` reach its flag. After launch the variants are frozen, and the split needs asking for. */
export function applyParameters(call: Call, experiment: Experiment, parameters: JsonObject): void {
  const flag = flagOf(call, experiment);
  const current = variantsOf(flag.filters);
  const { feature_flag_variants: sent, rollout_percentage } = parameters;
  const given = nullable(listOf(object))(sent, 'parameters__feature_flag_variants');
  const variants = given?.map(({ split_percent, ...variant }) => variant) ?? current;
  const groups = flag.filters.groups?.map((group, index) =>
    index === 0 && rollout_percentage !== undefined ? { ...group, rollout_percentage } : group,
  );
  if (equal([variants, groups], [current, flag.filters.groups])) return;
  if (experiment.start_date) {
    const keysOf = (list: JsonObject[]): unknown[] => list.map(({ key }) => key);
    if (!equal(keysOf(variants), keysOf(current))) throw invalid("Can't update feature_flag_variants on Experiment");
    if (call.body.update_feature_flag_params !== true) {
      if (call.server === 'older') return;
      throw invalid('Changing the split of a running experiment needs update_feature_flag_params.', 'parameters');
    }
  }
  const filters = nextFilters(call, { ...flag.filters, groups, multivariate: { variants } }, flag);
  checkVariants(call, variantsOf(filters), experiment.type);
  changeFlag(call, flag, { filters });
}
