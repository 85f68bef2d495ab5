import type { Command } from 'commander';

export interface CommandEntry {
  name: string;
  summary: string;
  /** Only the command that runs is loaded, which keeps start-up short. */
  load(): Promise<{ define(command: Command): void }>;
}

export const commands: CommandEntry[] = [
  { name: 'init', summary: 'set a repository up: config, folders and workflows', load: () => import('./init.js') },
  { name: 'new', summary: 'write a short, commented spec to start from', load: () => import('./new.js') },
  { name: 'validate', summary: 'check every spec, offline', load: () => import('./validate.js') },
  { name: 'plan', summary: 'show how PostHog differs from the specs', load: () => import('./plan.js') },
  { name: 'apply', summary: 'make PostHog match the specs', load: () => import('./apply.js') },
  {
    name: 'orphans',
    summary: 'list, delete or release objects whose spec is gone',
    load: () => import('./orphans.js'),
  },
  { name: 'sync', summary: 'plan or apply, chosen by a flag', load: () => import('./sync.js') },
  { name: 'import', summary: 'write specs for what PostHog already has', load: () => import('./import.js') },
  { name: 'pull', summary: 'write edits made in PostHog into the specs', load: () => import('./pull.js') },
  { name: 'report', summary: "write the week's numbers as Markdown", load: () => import('./report.js') },
  { name: 'evaluate', summary: "show each flag's value for one person, and why", load: () => import('./evaluate.js') },
  {
    name: 'scan',
    summary: 'list the events and flags in source code',
    load: () => import('./scan.js'),
  },
  { name: 'audit', summary: 'check source code against the specs and PostHog', load: () => import('./audit.js') },
  { name: 'events', summary: 'version the tracking plan, or turn it into types', load: () => import('./events.js') },
  { name: 'ci', summary: 'the steps of the GitHub workflows: plan, report and drift', load: () => import('./ci.js') },
  { name: 'sandbox', summary: 'serve the built-in PostHog for any client', load: () => import('./sandbox.js') },
];
