import { isEmpty, isList, isObject, type JsonObject } from '../../../support/json.js';
import { invalid, type ApiError } from '../../http/errors.js';
import type { Call } from '../../http/route.js';
import { asStored } from '../../http/shuffle.js';
import type { Flag, FlagCondition, FlagFilters, Variant } from '../../store/product-rows.js';
import { checkDependencies } from './dependencies.js';
import { checkProperty } from './properties.js';

const refuse = (detail: string): ApiError => invalid(detail, 'filters');
const isPercentage = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value <= 100;

export const variantsOf = (filters: FlagFilters): Variant[] => filters.multivariate?.variants ?? [];

/** The `filters` that a flag has after this write, checked and rewritten. */
export function nextFilters(call: Call, sent: JsonObject, existing?: Flag): FlagFilters {
  // The older server takes a PATCH without groups for a mistake, and answers 200.
  if (existing && call.server === 'older' && !('groups' in sent)) return existing.filters;
  const merged: JsonObject = call.server === 'newer' ? { ...existing?.filters, ...sent } : sent;
  if (existing?.filters.version === 2 || merged.version === 2) throw refuse('This flag has rules instead of groups.');
  if (JSON.stringify(merged).length > 512 * 1024) throw refuse('The filters are over 512 KiB.');
  if (!isList(merged.groups) || !merged.groups.every(isObject)) throw refuse('groups must be a list of conditions.');
  if (!existing && merged.groups.length === 0) throw refuse('A flag needs at least one condition group.');

  const filters = merged as FlagFilters;
  checkVariants(call, merged.multivariate);
  for (const group of merged.groups) checkGroup(call, group, filters);
  checkDependencies(call.project, filters, existing);
  const payloads = merged.payloads == null ? {} : { payloads: payloadsOf(call, filters) };
  return asStored({ ...(call.server === 'newer' ? filledIn(filters) : filters), ...payloads });
}

function checkVariants(call: Call, multivariate: unknown): void {
  if (multivariate == null) return;
  const variants = isObject(multivariate) && multivariate.variants;
  if (!isList(variants) || !variants.every(isObject)) throw refuse('multivariate needs a list of variants.');
  if (variants.some((variant) => typeof variant.key !== 'string' || !isPercentage(variant.rollout_percentage))) {
    throw refuse('Each variant needs a key, and a rollout_percentage from 0 to 100.');
  }
  const total = variants.reduce((sum, variant) => sum + Number(variant.rollout_percentage), 0);
  if ((variants.length > 0 || call.server === 'newer') && Math.abs(total - 100) > 1e-9) {
    throw refuse('Invalid variant definitions: Variant rollout percentages must sum to 100.');
  }
  const keys = variants.map((variant) => String(variant.key));
  if (
    call.server === 'newer' &&
    (new Set(keys).size < keys.length || keys.some((key) => !/^[\w./-]{1,400}$/.test(key)))
  ) {
    throw refuse('Variant keys must be unique, and made of letters, digits and _ . / -');
  }
}

function checkGroup(call: Call, group: JsonObject, filters: FlagFilters): void {
  const { rollout_percentage, variant, properties = [] } = group;
  if (rollout_percentage != null && !isPercentage(rollout_percentage)) {
    throw refuse('rollout_percentage must be a number from 0 to 100.');
  }
  if (variant && !variantsOf(filters).some(({ key }) => key === variant)) {
    throw refuse('Filters are not valid (variant override does not exist)');
  }
  if (!isList(properties) || !properties.every(isObject)) throw refuse('properties must be a list of filters.');
  const groupType = group.aggregation_group_type_index ?? filters.aggregation_group_type_index;
  for (const property of properties) checkProperty(call, property, groupType);
}

/** JSON as Python writes it. */
function dumps(value: unknown): string {
  if (isList(value)) return `[${value.map(dumps).join(', ')}]`;
  if (isObject(value))
    return `{${Object.entries(value)
      .map(([key, item]) => `${dumps(key)}: ${dumps(item)}`)
      .join(', ')}}`;
  return JSON.stringify(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function payloadsOf(call: Call, filters: FlagFilters): JsonObject {
  if (!isObject(filters.payloads)) throw refuse('Payloads must be passed as a dictionary');
  const allowed = isEmpty(variantsOf(filters)) ? ['true'] : variantsOf(filters).map(({ key }) => key);
  const entries = Object.entries(filters.payloads).map(([key, payload]) => {
    if (!allowed.includes(key)) throw refuse(`Payload keys must be among: ${allowed.join(', ')}`);
    if (typeof payload !== 'string')
      return [key, isObject(payload) || call.server === 'newer' ? dumps(payload) : payload];
    try {
      JSON.parse(payload);
    } catch {
      throw refuse('Payload value is not valid JSON');
    }
    return [key, payload];
  });
  return Object.fromEntries(entries) as JsonObject;
}

const RENAMED: Record<string, string> = { min: 'gte', max: 'lte' };

function filledIn(filters: FlagFilters): FlagFilters {
  const aggregation_group_type_index = filters.aggregation_group_type_index ?? null;
  const groups = filters.groups?.map((group): FlagCondition => {
    const properties = (group.properties ?? []).map((property) => {
      const operator = RENAMED[String(property.operator)];
      return { ...property, key: String(property.key), ...(operator && { operator }) };
    });
    return { aggregation_group_type_index, ...group, properties };
  });
  return { ...filters, groups, aggregation_group_type_index };
}
