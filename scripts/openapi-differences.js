// What the project's description claims and a published schema does not bear out. What only PostHog has is no difference.

const METHODS = ['get', 'post', 'put', 'patch', 'delete'];

/** Sorted lines such as `InsightBody.saved: not published`. */
export function differences(ours, theirs) {
  const found = new Set();
  const published = operationsOf(theirs);
  for (const [key, mine] of operationsOf(ours)) {
    const other = published.get(key) ?? published.get(key.replace('/projects/', '/environments/'));
    const name = mine.name.replace('/api/projects/{project_id}/', '').replace(/ $/, ' the project');
    if (!other) {
      found.add(`${name}: not published`);
      continue;
    }
    for (const parameter of without(mine.query, other.query)) found.add(`${name}?${parameter}: not published`);
    for (const parameter of without(other.required, mine.required)) found.add(`${name}?${parameter}: required`);
    const sides = { ours, theirs, found };
    if (mine.request && !other.request) found.add(`${name}: takes no body`);
    compareSchemas({ ...sides, sending: true, seen: new Set() }, mine.request, other.request, name);
    for (const [status, schema] of Object.entries(mine.responses)) {
      if (!(status in other.responses)) found.add(`${name}: no ${status} published`);
      compareSchemas({ ...sides, sending: false, seen: new Set() }, schema, other.responses[status], name);
    }
  }
  return [...found].sort();
}

/** By method and path, whatever the path's parameters are called. Also reads the condensed `x-operations` form. */
export function operationsOf(document) {
  const operations = [];
  const definition = (name) => (typeof name === 'string' ? { $ref: `#/definitions/${name}` } : (name ?? undefined));
  for (const [name, operation] of Object.entries(document['x-operations'] ?? {})) {
    const { query = [], requiredQuery: required = [], request, responses } = operation;
    operations.push({
      name,
      query,
      required,
      request: definition(request),
      responses: mapValues(responses, definition),
    });
  }
  const json = (holder) => resolve(document, holder)?.content?.['application/json']?.schema;
  for (const [path, item] of Object.entries(document.paths ?? {})) {
    for (const method of METHODS.filter((name) => item[name])) {
      const { parameters = [], requestBody, responses } = item[method];
      const all = [...(item.parameters ?? []), ...parameters].map((parameter) => resolve(document, parameter));
      const query = all.filter((parameter) => parameter?.in === 'query');
      operations.push({
        name: `${method.toUpperCase()} ${path}`,
        query: query.map(({ name }) => name),
        required: query.filter(({ required }) => required).map(({ name }) => name),
        request: json(requestBody),
        responses: mapValues(responses, json),
      });
    }
  }
  return new Map(
    operations.map((operation) => [operation.name.replace(/\{\w+\}|@current/g, '{}').replace(/\/$/, ''), operation]),
  );
}

function compareSchemas(context, ourSchema, theirSchema, place) {
  const { ours, theirs, found, sending, seen } = context;
  if (!ourSchema || !theirSchema || seen.has(ourSchema)) return;
  seen.add(ourSchema);
  const [mine, other] = [flatten(ours, ourSchema), flatten(theirs, theirSchema)];
  // Every value that the sender may send must be one that the receiver takes.
  const [from, to] = sending ? [mine, other] : [other, mine];
  if (from.types.length > 0 && to.types.length > 0 && without(from.types, to.types).length > 0) {
    found.add(`${place}: published as ${other.types.join(' or ')}`);
    return;
  }
  if (sending && other.values.length > 0) {
    for (const value of without(mine.values, other.values)) found.add(`${place}: ${value} is not a published value`);
  }
  compareSchemas(context, mine.items, other.items, `${place}[]`);
  // An object without properties is open, and says nothing about them.
  if (Object.keys(mine.properties).length === 0 || Object.keys(other.properties).length === 0) return;
  const owner = mine.name ?? place;
  for (const [name, schema] of Object.entries(mine.properties)) {
    const match = other.properties[name];
    if (!match) found.add(`${owner}.${name}: not published`);
    else if (sending && match.readOnly) found.add(`${owner}.${name}: published as read-only`);
    else if (!sending && match.writeOnly) found.add(`${owner}.${name}: published as write-only`);
    else compareSchemas(context, schema, match, `${owner}.${name}`);
  }
  for (const name of sending ? without(other.required, Object.keys(mine.properties)) : []) {
    if (!other.properties[name]?.readOnly) found.add(`${owner}.${name}: required`);
  }
}

/** A schema with its references, unions and intersections merged. No `types` means any value. */
function flatten(document, schema, trail = []) {
  const own = resolve(document, schema) ?? {};
  const flat = (list) => (trail.includes(own) ? [] : list.map((part) => flatten(document, part, [...trail, own])));
  const [choices, bases] = [flat(own.oneOf ?? own.anyOf ?? []), flat(own.allOf ?? [])];
  const parts = [...choices, ...bases];
  const values = own.enum ?? ('const' in own ? [own.const] : []);
  const listed = values.map((value) => (value === null ? 'null' : typeof value));
  const types = [own.type ?? listed, ...parts.map((part) => part.types)].flat();
  const open = types.length === 0 || (!own.type && choices.some((choice) => choice.types.length === 0));
  if (own.nullable || schema.nullable) types.push('null');
  return {
    name: choices.find((choice) => choice.name)?.name ?? schema.$ref?.split('/').pop(),
    types: open ? [] : [...new Set(types.map((type) => (type === 'integer' ? 'number' : type)))].sort(),
    values: [...values, ...parts.flatMap((part) => part.values)],
    items: own.items ?? parts.find((part) => part.items)?.items,
    properties: Object.assign({}, ...parts.map((part) => part.properties), own.properties),
    required: [...(own.required ?? []), ...bases.flatMap((base) => base.required)],
  };
}

function resolve(document, node, hops = 0) {
  if (!node?.$ref || hops > 20) return node;
  const steps = node.$ref.split('/').slice(1);
  return resolve(
    document,
    steps.reduce((value, step) => value?.[step], document),
    hops + 1,
  );
}

function without(list, others) {
  return list.filter((item) => !others.includes(item));
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object ?? {}).map(([key, value]) => [key, change(value)]));
}
