import type { ApplyResult, Outcome } from '../engine/plan-types.js';
import { unique } from '../support/collections.js';
import { markdownBlock, markdownCode, markdownText } from './markdown.js';
import { oneLine, type Paint } from './terminal.js';

const MOST_FILES = 12;

/** A path as one word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The command that commits these files. `locate` turns a path in the workspace into one that the user's shell finds. */
export function commitCommand(files: string[], locate: (file: string) => string, message: string): string {
  const paths = files.length > MOST_FILES ? unique(files.map((file) => file.split('/')[0] ?? file)) : files;
  const words = paths.map((path) => shellWord(locate(path))).join(' ');
  return oneLine(`git add -- ${words} && git commit -m ${shellWord(message)}`);
}

export function outcomeSentence({ kind, slug, status, message }: Outcome): string {
  const verdict = {
    applied: 'was applied',
    failed: 'failed',
    skipped: 'was skipped',
    pending: 'is pending',
    left: 'has drifted and was left as it is',
  };
  return `${kind} ${slug} ${verdict[status]}${message ? `: ${message}` : '.'}`;
}

function otherTotals({ results }: ApplyResult): string[] {
  const labels = { skipped: 'skipped', pending: 'pending approval', left: 'drift left as it is' };
  const totals = Object.entries(labels).flatMap(([status, label]) => {
    const amount = results.filter((outcome) => outcome.status === status).length;
    return amount > 0 ? [`${label}: ${amount}`] : [];
  });
  return totals.length > 0 ? [totals.join(', ')] : [];
}

const totals = ({ applied, failed }: ApplyResult): string => `applied: ${applied}, failed: ${failed}`;
const COMMIT_MESSAGE = 'Record PostHog ids';

export function resultText(result: ApplyResult, paint: Paint, locate: (file: string) => string): string {
  const { links, written_files: files, backups } = result;
  return [
    [
      ...(backups ? [paint('dim', `Backups of what was replaced: ${oneLine(locate(backups))}`)] : []),
      ...otherTotals(result),
      paint(result.ok ? 'green' : 'red', totals(result)),
    ],
    links.map(({ name, url }) => `${oneLine(name)}: ${paint('underline', oneLine(url))}`),
    files.length > 0
      ? ['Commit what was written into the workspace:', `  ${commitCommand(files, locate, COMMIT_MESSAGE)}`]
      : [],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

export function resultMarkdown(result: ApplyResult, locate: (file: string) => string): string {
  const { results, links, written_files: files, backups } = result;
  return [
    results
      .filter(({ status }) => status !== 'applied')
      .map((outcome) => `- ⚠️ ${markdownText(outcomeSentence(outcome))}`)
      .join('\n'),
    ...(backups ? [`Backups of what was replaced: ${markdownCode(locate(backups))}`] : []),
    ...otherTotals(result),
    `**${totals(result)}**`,
    links.map(({ name, url }) => `- [${markdownText(name)}](${url})`).join('\n'),
    files.length > 0 ? markdownBlock('sh', commitCommand(files, locate, COMMIT_MESSAGE)) : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}
