import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { writeReportFile } from './file.js';
import { parseFormula } from './formula.js';
import { chartOf } from './page/chart.js';
import { highlightsOf } from './page/highlights.js';
import { renderReport } from './page/markdown.js';
import { formatDelta, formatValue, sparkline } from './page/numbers.js';
import { lastLocalDay, periodEnding } from './windows.js';

const NOW = new Date('2026-03-30T06:15:42.500Z');
const { windows } = periodEnding(undefined, NOW);

const row = (metric, weeks, rest = {}) => ({
  metric,
  insight: metric,
  url: 'https://posthog.example/i',
  weeks,
  unit: 'count',
  status: 'ok',
  ...rest,
});
const section = (rows, name = 'Growth') => ({ name, url: 'https://posthog.example/d', rows });
const report = (...sections) => ({ title: 'GTM weekly snapshot', date: '2026-03-30', windows, sections });
const NONE = [null, null, null, null];

describe('windows', () => {
  it('are four consecutive weeks that end at the last UTC midnight', () => {
    assert.deepEqual(windows, [
      { from: '2026-03-02T00:00:00Z', to: '2026-03-09T00:00:00Z' },
      { from: '2026-03-09T00:00:00Z', to: '2026-03-16T00:00:00Z' },
      { from: '2026-03-16T00:00:00Z', to: '2026-03-23T00:00:00Z' },
      { from: '2026-03-23T00:00:00Z', to: '2026-03-30T00:00:00Z' },
    ]);
    assert.deepEqual(periodEnding('2026-03-30', NOW).windows, windows);
  });

  it('end at this second for "now"', () => {
    const period = periodEnding('now', NOW);
    assert.deepEqual(period.windows[3], { from: '2026-03-23T06:15:42Z', to: '2026-03-30T06:15:42Z' });
    assert.equal(period.date, '2026-03-30');
  });

  it('refuse a day that is not one, or has not begun', () => {
    for (const until of ['', 'monday', '2026-02-30', '2026-13-01', '2026-3-1', '2026-03-01T10:00', '0001-01-01']) {
      assert.throws(() => periodEnding(until, NOW), /is not a date\. Give a day such as 2026-03-30, or "now"/);
    }
    assert.throws(() => periodEnding('2026-03-31', NOW), /--until 2026-03-31 is in the future/);
  });

  it('count only local days that are over', () => {
    const last = (until, zone, now = NOW) => lastLocalDay(periodEnding(until, now), zone);
    assert.equal(last(undefined, 'UTC'), '2026-03-29');
    assert.equal(last(undefined, 'America/New_York'), '2026-03-29');
    assert.equal(last(undefined, 'America/Los_Angeles'), '2026-03-28');
    assert.equal(last('2026-03-23', 'America/Los_Angeles'), '2026-03-22');
    assert.equal(last(undefined, undefined), '2026-03-28');
    assert.equal(last(undefined, 'Mars/Olympus'), '2026-03-28');
    const evening = new Date('2026-03-30T20:00:00Z');
    assert.equal(last(undefined, 'Asia/Tokyo', evening), '2026-03-29');
    assert.equal(last('now', 'Asia/Tokyo', evening), '2026-03-30');
  });
});

describe('formulas', () => {
  const evaluate = (text, ...values) => parseFormula(text, values.length)?.evaluate((index) => values[index]);

  it("follow Python's arithmetic", () => {
    const cases = { 'A/B': 3, 'a - b - 1': 3, '(A+B)*.5': 4, 'A+B*1e2': 206, '-B**2': -4, 'B**-1': 0.5 };
    const more = { 'B**B**3': 256, '-A%4': 2, 'A/B/B': 1.5, '0*-A': 0, '7': 7 };
    for (const [text, value] of Object.entries({ ...cases, ...more })) assert.equal(evaluate(text, 6, 2), value, text);
  });

  it('have no value if any part has none', () => {
    for (const text of ['A/B', 'B/B', '1+A/B', '1/(A/B)', 'A%B', 'B**-1', 'C**0', 'C*0', '(0-A)**.5']) {
      assert.equal(evaluate(text, 6, 0, null), null, text);
    }
    assert.equal(evaluate('B/A', 6, 0, null), 0);
  });

  it('are refused if they are anything else', () => {
    for (const text of ['', 'A+', '(A', 'A)', 'A B', 'C', 'AB', 'A//B', 'abs(A)', 'A^2', '2A', '('.repeat(50_000)]) {
      assert.equal(parseFormula(text, 2), undefined, text.slice(0, 10));
    }
  });
});

describe('numbers', () => {
  it('shows changes', () => {
    const cases = [
      [100, 120, 'count', '+20 (+20%)'],
      [50, 45, 'count', '-5 (-10%)'],
      [0, 5, 'count', '+5 (new)'],
      [0, 0, 'count', '—'],
      [7, 7, 'count', '0 (0%)'],
      [5, 0, 'count', '-5 (-100%)'],
      [100_000, 1, 'count', '-99,999 (-99.9%)'],
      [5000, 5001, 'count', '+1 (+0.02%)'],
      [null, 5, 'count', '—'],
      [5, null, 'count', '—'],
      [-10, -5, 'number', '+5 (+50%)'],
      [0.1 + 0.2, 0.3, 'number', '0 (0%)'],
      [0.1, 0.125, 'rate', '+2.5 pts'],
      [0.5, 0.2, 'rate', '-30 pts'],
      [0, 0.05, 'rate', '+5 pts'],
      [0, 0, 'rate', '—'],
    ];
    for (const [before, after, unit, text] of cases) assert.equal(formatDelta(before, after, unit), text);
  });

  it('never rounds a value to 0, or a rate to 100%', () => {
    assert.deepEqual(
      [1_234_567, 12.345, 0.000_123_4, 0, null].map((value) => formatValue(value, 'number')),
      ['1,234,567', '12.35', '0.000123', '0', '—'],
    );
    assert.deepEqual(
      [0.1554, 0.0001, 0.9996, 0.999_999, 1].map((value) => formatValue(value, 'rate')),
      ['15.5%', '0.01%', '99.96%', '99.99%', '100%'],
    );
  });

  it('scales sparklines from zero', () => {
    assert.equal(sparkline([0, 1, 2, 4, 8]), '▁▂▃▅█');
    assert.equal(sparkline([0, 0, 0, 0]), '▁▁▁▁');
    assert.equal(sparkline([100, 99, 101, 100]), '████');
    assert.equal(sparkline([0.01, 0.02, 0.04, 0.08]), '▂▃▅█');
    assert.equal(sparkline([3, 0, null, 8]), '▄▁·█');
    assert.equal(sparkline([-7, 0, 7, 0]), '▁▅█▅');
    assert.equal(sparkline(NONE), '—');
    assert.equal(sparkline([]), '—');
  });
});

describe('highlights', () => {
  const names = (list) => list.map((one) => one.row.metric);

  it('rank large moves, leaving out what rests on few events and what is said twice', () => {
    const halved = row('halved', [0, 0, 200, 100]);
    const rows = [
      row('up a fifth', [0, 0, 100, 120]),
      row('tiny', [0, 0, 1, 9]),
      row('flat', [0, 0, 1000, 1001]),
      row('rate of few', [0, 0, 0.1, 0.9], { unit: 'rate', samples: [0, 0, 10, 500] }),
      row('rate of many', [0, 0, 0.1, 0.3], { unit: 'rate', samples: [0, 0, 400, 500] }),
      row('sub-row', [0, 0, 30, 900], { breakdown: 'Chrome' }),
      halved,
    ];
    const { moves } = highlightsOf(report(section(rows), section([halved], 'Other')));
    assert.deepEqual(names(moves), ['rate of many', 'halved', 'up a fifth']);
  });

  it('list what fell to zero or lost all its events, but nothing that is merely unknown', () => {
    const rows = [
      row('gone', [3, 3, 3, 0]),
      row('gone: conversion', [1, 1, 1, 0], { insight: 'gone', unit: 'rate' }),
      row('average', [5, 5, 5, null], { unit: 'number', samples: [9, 9, 9, 0] }),
      row('unknown', [5, 5, 5, null]),
      row('always zero', [0, 0, 0, 0]),
    ];
    assert.deepEqual(names(highlightsOf(report(section(rows))).zeros), ['gone', 'average']);
  });

  it('list a breakdown value that went silent, unless it was rare or its total went too', () => {
    const part = (insight, breakdown, weeks) => row(`${insight}: ${breakdown}`, weeks, { insight, breakdown });
    const rows = [
      row('Opens', [0, 0, 900, 880]),
      part('Opens', 'iOS', [0, 0, 40, 0]),
      part('Opens', 'BeOS', [0, 0, 2, 0]),
      row('Orders', [0, 0, 50, 0]),
      part('Orders', 'iOS', [0, 0, 50, 0]),
    ];
    assert.deepEqual(names(highlightsOf(report(section(rows))).zeros), ['Opens: iOS', 'Orders']);
  });
});

describe('the page', () => {
  it('reads like this', () => {
    const rows = [
      row('Signups', [50, 80, 100, 120]),
      row('Signups: Chrome', [0, 0, 0, 5], { breakdown: 'Chrome' }),
      row('Retention', [0.2, null, 0.25, 0.225], { unit: 'rate', samples: [5, 0, 8, 40], notes: ['Local days.'] }),
      row('Invites', [9, 9, 9, 0]),
      row('Paths', NONE, { status: 'unsupported', reason: 'No weekly number.' }),
      row('Orders', NONE, { status: 'failed', reason: 'Timed out.' }),
      row('Orders: conversion', NONE, { status: 'failed', reason: 'Timed out.' }),
    ];
    assert.equal(
      renderReport(report(section(rows), section([], 'Empty'))).replaceAll('https://posthog.example', ''),
      `# GTM weekly snapshot — 2026-03-30

This week is 2026-03-23 to 2026-03-29 and last week is 2026-03-16 to 2026-03-22, in UTC. A dash stands for no value, which is not zero.

> [!WARNING]
> This report is incomplete: 2 rows failed. The reasons are under the tables.

**Largest moves**

- [Signups](/i) (Growth): 100 → 120, +20 (+20%)

**Fell to zero**, which often means broken tracking

- [Invites](/i) (Growth): was 9

## [Growth](/d)

| Metric | This week | Last week | Δ | 4-wk |
| --- | ---: | ---: | ---: | --- |
| [Signups](/i) | 120 | 100 | +20 (+20%) | ▄▆▇█ |
| ↳ Chrome | 5 | 0 | +5 (new) | ▁▁▁█ |
| [Retention](/i) | 22.5% | 25% | -2.5 pts | ▇·█▇ |
| [Invites](/i) | 0 | 9 | -9 (-100%) | ███▁ |
| [Paths](/i) | ? | ? | — | — |
| [Orders](/i) | failed | failed | — | — |
| [Orders: conversion](/i) | failed | failed | — | — |

- **Retention** — Local days.
- **Paths** — ⚠️ No weekly number.
- **Orders**, **Orders: conversion** — ⚠️ Timed out.

\`\`\`mermaid
---
config:
  xyChart: { width: 640, height: 300, titleFontSize: 16, yAxis: { labelFontSize: 11 } }
  themeVariables: { xyChart: { plotColorPalette: "#3b82f6" } }
---
xychart-beta
  title "Signups"
  x-axis "Week starting" ["Mar 2", "Mar 9", "Mar 16", "Mar 23"]
  y-axis 0 --> 132
  bar [50, 80, 100, 120]
\`\`\`

## [Empty](/d)

This dashboard has no insights.

## Notes

<!-- HUMAN: What explains the moves above? Add launches, outages and decisions, then merge. -->
`,
    );
  });

  it('leaves a week without a value out of the chart, and has no chart without values', () => {
    const chart = chartOf(section([row('Rate', [0.2, null, 0, 0.07], { unit: 'rate' })]), windows);
    assert.match(chart, /title "Rate \(%\)"\n.*\["Mar 2", "Mar 16", "Mar 23"\]\n.*\n {2}bar \[20, 0, 7\]/);
    assert.equal(chartOf(section([row('Nothing', NONE)]), windows), undefined);
  });
});

describe("other people's text", () => {
  const pieces = ['|', '\\', '[', ']', '(', ')', '<b>', '<!--', '-->', '@team', '#12', '\n', '\r\n', '`', '```', '"'];
  pieces.push('*', '_', '~', '!', '&amp;', '#quot;', '%%', '%%{init: {"theme": "dark"}}%%', '$$', ';', ' ', 'x', '---');
  const hostile = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => `${parts.join('')}x`);

  it('stays text in headings, lists, cells and links', async () => {
    // The Markdown parser that comes with Mermaid.
    const { marked } = await import('marked');
    const structure = (name) => {
      const rows = [
        row(name, [1, 2, 30, 90], { notes: [name] }),
        row(name, [1, 2, 3, 4], { breakdown: name }),
        row(name, NONE, { status: 'failed', reason: name }),
      ];
      const html = marked.parse(renderReport({ ...report(section(rows, name), section([], name)), title: name }));
      assert.doesNotMatch(html.replace(/<pre>.*<\/pre>/s, ''), /@team|(?<!&)#12/);
      return html.match(/<[^>]+>/g);
    };
    const expected = structure('plain');
    fc.assert(
      fc.property(hostile, (name) => assert.deepEqual(structure(name), expected)),
      { seed: 3, numRuns: 150 },
    );
  });

  it('gives charts that Mermaid parses, with its settings untouched', () => {
    const weeks = fc.array(fc.constantFrom(0, null, -3.5, 1e21, 1e-9, 1234567), { minLength: 3, maxLength: 3 });
    const cases = fc.sample(fc.tuple(hostile, weeks), { seed: 3, numRuns: 40 });
    cases.unshift(['plain', [1, 2, 3]], [`%%{init: {'theme': 'dark'}}%%`, [1, 2, 3]]);
    const charts = cases.map(([name, some]) => {
      const block = chartOf(section([row(name, [...some, 0], { unit: 'number' })]), windows);
      return block.split('\n').slice(1, -1).join('\n');
    });

    const parser = fileURLToPath(new URL('testing/parse-charts.js', import.meta.url));
    const input = JSON.stringify(['xychart-beta\n  title "a "b" c"\n  bar [1e21]', ...charts]);
    const [broken, ...parsed] = JSON.parse(execFileSync(process.execPath, [parser], { input, encoding: 'utf8' }));

    assert.deepEqual([broken, parsed[0].diagramType], [false, 'xychart']);
    for (const [index, chart] of charts.entries()) assert.deepEqual(parsed[index], parsed[0], chart);
  });
});

describe('the file', () => {
  it('never replaces another', (t) => {
    const home = mkdtempSync(join(tmpdir(), 'report-'));
    t.after(() => rmSync(home, { recursive: true }));
    const folder = join(home, 'docs', 'reports');
    for (const text of ['first', 'second', 'third']) writeReportFile(folder, '2026-03-30', text);
    assert.deepEqual(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')])),
      {
        '2026-03-30-weekly.md': 'first',
        '2026-03-30-weekly-2.md': 'second',
        '2026-03-30-weekly-3.md': 'third',
      },
    );

    writeFileSync(join(home, 'taken'), '');
    assert.throws(() => writeReportFile(join(home, 'taken'), '2026-03-30', ''), /Cannot write the report in .*--out/);
  });
});
