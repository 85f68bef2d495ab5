// Reads a JSON list of charts and prints what Mermaid makes of each: false if it does not parse.
// It is a process of its own because Mermaid takes three times as long to load through tsx.
import { json } from 'node:stream/consumers';
import purify from 'dompurify';

// Without a DOM, DOMPurify lacks the two methods that parsing calls.
Object.assign(purify, { addHook() {}, sanitize: (text) => text });
const { default: mermaid } = await import('mermaid');

const results = [];
for (const chart of await json(process.stdin)) results.push(await mermaid.parse(chart, { suppressErrors: true }));
console.log(JSON.stringify(results));
