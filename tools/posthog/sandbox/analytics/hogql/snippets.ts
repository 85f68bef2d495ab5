import type { Event, Test, Scene } from '../scene.js';
import { compile } from './compile.js';
import { present } from './operations.js';
import { parse } from './parser.js';

/** A HogQL expression that a breakdown or a funnel reads from each event. */
export function valueOf(scene: Scene, text: string): (event: Event) => unknown {
  const evaluate = compile(parse('parseExpr', text), { scene, table: 'events' });
  return (event) => present(scene.calendar, evaluate([event]));
}

/** A property filter of type `hogql`. */
export function conditionTest(scene: Scene, text: string): Test {
  const read = valueOf(scene, text);
  return (event) => Boolean(read(event));
}

/** A series' `math_hogql`. */
export function aggregateOf(scene: Scene, text: string): (events: readonly Event[]) => unknown {
  return compile(parse('parseExpr', text), { scene, table: 'events', groupKeys: new Set() });
}
