import type * as z from 'zod';
import { type JsonObject, type Path, valueAt } from '../support/json.js';
import type { SpecDocument } from './document.js';
import { type Context, type Issue, likeliestBranches } from './schema-issues.js';

/** Reads values as the type that the schema wants, where the file leaves no doubt about what was meant. */
export class Repairs implements Context {
  readonly value: JsonObject;
  private readonly done = new Set<string>();

  constructor(
    private readonly schema: z.core.$ZodType,
    private readonly document: SpecDocument,
  ) {
    this.value = structuredClone(document.value);
  }

  valueAt(path: Path): unknown {
    return valueAt(this.value, path);
  }

  isRepairable(issue: Issue): boolean {
    if (issue.detail.code !== 'invalid_union' || issue.branches.length === 0) return this.repairOf(issue) !== undefined;
    return issue.branches.some((branch) => branch.every((inner) => this.isRepairable(inner)));
  }

  /** Whether anything changed. Each place is repaired once at most, so that repeating this comes to an end. */
  apply(issues: Issue[]): boolean {
    const before = this.done.size;
    for (const issue of issues) {
      if (issue.detail.code === 'invalid_union') this.apply(likeliestBranches(issue, this)[0] ?? []);
      const repair = this.repairOf(issue);
      if (!repair) continue;
      const [parent, key] = [this.valueAt(issue.path.slice(0, -1)) as JsonObject, issue.path.at(-1) ?? ''];
      if (repair.value === undefined) delete parent[key];
      else parent[key] = repair.value;
      this.done.add(JSON.stringify(issue.path));
    }
    return this.done.size > before;
  }

  private repairOf({ detail, path }: Issue): { value: unknown } | undefined {
    const value = this.valueAt(path);
    if (detail.code === 'invalid_key' || this.done.has(JSON.stringify(path))) return undefined;
    if (value === null || (value === '' && detail.code === 'too_small'))
      return isOptionalKey(this.schema, path) ? { value: undefined } : undefined;

    let other: string | number | undefined;
    if (typeof value === 'number' || typeof value === 'boolean') other = this.document.written(path);
    else if (typeof value === 'string') other = exactNumber(value);
    if (other === undefined) return undefined;
    const isWanted =
      detail.code === 'invalid_type'
        ? detail.expected === typeof other
        : detail.code === 'invalid_value' && detail.values.includes(other);
    return isWanted ? { value: other } : undefined;
  }
}

function exactNumber(text: string): number | undefined {
  const number = /^-?\d+(\.\d+)?$/.test(text.trim()) ? Number(text) : NaN;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

/** Whether `path` ends at a key that its object may leave out. An entry of a list or a record is no such key. */
function isOptionalKey(schema: z.core.$ZodType, path: Path): boolean {
  const [step, ...rest] = path;
  if (step === undefined) return false;
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'object': {
      const field = Object.hasOwn(def.shape, step) ? def.shape[step] : undefined;
      return field !== undefined && (rest.length > 0 ? isOptionalKey(field, rest) : field._zod.optin !== undefined);
    }
    case 'array':
      return isOptionalKey(def.element, rest);
    case 'record':
      return isOptionalKey(def.valueType, rest);
    case 'union':
      return def.options.some((option) => isOptionalKey(option, path));
    case 'intersection':
      return isOptionalKey(def.left, path) || isOptionalKey(def.right, path);
    case 'pipe':
      return isOptionalKey(def.in, path) || isOptionalKey(def.out, path);
    case 'lazy':
      return isOptionalKey(def.getter(), path);
    default:
      return 'innerType' in def && isOptionalKey(def.innerType, path);
  }
}
