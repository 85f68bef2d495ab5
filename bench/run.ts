// Prints the figures of docs/performance.md, or those of the parts named, and exits 1 if a target is missed.
import { availableParallelism, cpus } from 'node:os';
import type { Figure } from './measure.js';
import { scanning } from './scan.js';
import { applying, scaling, startUp } from './sync.js';

const parts: Record<string, () => Promise<Figure[]>> = {
  'start-up': startUp,
  apply: applying,
  scale: scaling,
  scan: scanning,
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !(name in parts));
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(parts).join(', ')}.`);

console.log(`Node ${process.version}, ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
console.log('| | Measured | Target | Met |\n| --- | --- | --- | --- |');
for (const [name, measure] of Object.entries(parts)) {
  if (named.length > 0 && !named.includes(name)) continue;
  for (const { what, measured, target, met } of await measure()) {
    console.log(`| ${what} | ${measured} | ${target} | ${met ? 'yes' : 'no'} |`);
    if (!met) process.exitCode = 1;
  }
}
