import { keyOf } from '../support/collections.js';
import type { Id, Ids, Slugs } from '../support/references.js';
import type { IsOurs } from './kind.js';

/** Which id belongs to which slug in one project. An object that does not exist yet has a negative stand-in. */
export class Directory {
  private readonly idBySlug = new Map<string, Id>();
  private readonly slugById = new Map<string, string>();
  private readonly named = new Set<string>();
  private readonly missing = new Set<string>();

  readonly ids: Ids = {
    of: (kind, target) => (typeof target === 'number' ? target : Number(this.idOf(kind, target))),
    has: (kind, slug) => this.idBySlug.has(keyOf(kind, slug)),
  };

  readonly slugs: Slugs = { of: (kind, id) => this.slugById.get(keyOf(kind, id)) ?? id };

  readonly isOurs: IsOurs = (kind, id) => this.named.has(keyOf(kind, id));

  /** Records the object of a spec. */
  set(kind: string, slug: string, id: Id): void {
    this.idBySlug.set(keyOf(kind, slug), id);
    this.missing.delete(keyOf(kind, slug));
    this.label(kind, slug, id);
    this.mention(kind, id);
  }

  /** Records a spec whose object is not there: not made yet, or deleted under this id. */
  expect(kind: string, slug: string, id: Id = -(this.idBySlug.size + 1)): void {
    this.set(kind, slug, id);
    this.missing.add(keyOf(kind, slug));
  }

  /** Names an object in plans without letting specs refer to it. */
  label(kind: string, slug: string, id: Id): void {
    this.slugById.set(keyOf(kind, id), slug);
  }

  /** Records an object that a spec names by its raw id. */
  mention(kind: string, id: Id): void {
    this.named.add(keyOf(kind, id));
  }

  idOf(kind: string, slug: string): Id {
    const id = this.idBySlug.get(keyOf(kind, slug));
    if (id === undefined) throw new Error(`No ${kind} has the slug ${slug}.`);
    return id;
  }

  exists(kind: string, target: string | number): boolean {
    return typeof target === 'number' || !this.missing.has(keyOf(kind, target));
  }
}
