import fc from 'fast-check';

// Valid specs of actions, flags and experiments, in all their spellings.

const { constantFrom: pick, constant, oneof } = fc;
const some = (required: Record<string, fc.Arbitrary<unknown>>, optional: Record<string, fc.Arbitrary<unknown>> = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });
const merged = (...parts: fc.Arbitrary<object>[]) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const list = (item: fc.Arbitrary<unknown>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });

const word = pick('a', 'Order paid', '$pageview', 'é"x');
const text = pick('', 'One line', ' padded \n', 'Two\nlines');
const other = pick('one', 'two', 77);
const percent = pick(0, 0.5, 25, 100);
const tags = pick([], ['b', 'A']);
const value = pick('pro', ['pro'], ['pro', 'team'], 5, true);
const comparison = oneof(
  some({ value }, { operator: pick('exact', 'is_not') }),
  some({ value: pick('5', 'a.b'), operator: pick('gte', 'regex', 'icontains') }),
  some({ operator: pick('is_set', 'is_not_set') }),
);
const inCohort = some({ cohort: other }, { not: fc.boolean() });
const properties = list(oneof(merged(some({ key: word }, { type: pick('event', 'person') }), comparison), inCohort));

const matched = (part: string) =>
  oneof(
    constant({}),
    some({ [part]: pick('/a', ' b ') }, { [`${part}_matching`]: pick('exact', 'contains', 'regex') }),
  );
const step = merged(
  some({ event: oneof(word, constant(null)) }, { properties, selector: pick('a.buy'), tag_name: pick('a') }),
  ...['url', 'text', 'href'].map(matched),
);

export const actionSpecs = some({ name: word, steps: list(step, 1) }, { description: text, tags });

const ofPerson = oneof(
  merged(some({ person: word }), comparison),
  inCohort,
  some({ flag: other }, { value: pick(true, false, 'a') }),
);
const payload = pick('text', '{"a":1}', 0, false, [1], { a: { b: null } });
const audience = (extra: Record<string, fc.Arbitrary<unknown>>) =>
  oneof(
    some({ rollout: percent }, { group_type_index: pick(0, 1) }),
    some({ conditions: list(some({ rollout: percent }, { properties: list(ofPerson), ...extra }), 1) }),
    some({
      group_type_index: pick(0, 2),
      conditions: list(some({ rollout: percent, properties: list(merged(some({ group: word }), comparison)) }), 1),
    }),
  );
const variants = pick(10, 33.3, 100).map((rollout) => [
  { key: 'a', rollout, name: 'First ' },
  { key: 'true', rollout: 100 - rollout },
]);

export const flagSpecs = merged(
  some({ active: fc.boolean() }, { key: pick('own', 'Other_key'), name: word, description: text, tags }),
  oneof(
    merged(audience({}), some({}, { payload })),
    merged(audience({ variant: pick('a') }), some({ variants }, { payloads: some({}, { a: payload, true: payload }) })),
  ),
  oneof(some({}, { persist: fc.boolean(), runtime: pick('all', 'server') }), some({ bucket_by: pick('device_id') })),
);

const subject = oneof(some({ event: word }, { properties }), some({ action: other }, { properties }));
const measure = merged(
  subject,
  oneof(some({}, { math: pick('total', 'dau') }), some({ math: pick('sum', 'max'), math_property: word })),
);
const shortMetric = merged(
  oneof(
    merged(some({ type: pick('mean') }, { upper_bound_percentile: pick(0.99), ignore_zeros: fc.boolean() }), measure),
    some(
      { type: pick('funnel'), steps: list(merged(subject, some({}, { name: word })), 1) },
      { order: pick('ordered', 'strict') },
    ),
    some({ type: pick('ratio'), numerator: measure, denominator: measure }),
    some(
      { type: pick('retention'), start: subject, returning: subject, from: pick(0, 1), to: pick(7) },
      { unit: pick('day', 'week'), start_handling: pick('first_seen', 'last_seen') },
    ),
  ),
  some({}, { name: word, goal: pick('increase', 'decrease') }),
  oneof(constant({}), some({ window: pick(3) }, { window_unit: pick('day', 'hour') })),
);
const rawMetric = constant({
  type: 'raw',
  metric: { metric_type: 'mean', source: { kind: 'ActionsNode', id: 'one', math_multiplier: 2 } },
});
const metrics = list(oneof({ arbitrary: shortMetric, weight: 6 }, rawMetric));
const exposure = merged(
  oneof(constant({}), subject),
  some({}, { multiple_variants: pick('exclude', 'first_seen'), filter_test_accounts: fc.boolean() }),
);

export const experimentSpecs = some(
  { name: word, flag: other },
  { description: text, exposure, metrics, secondary_metrics: metrics },
);
