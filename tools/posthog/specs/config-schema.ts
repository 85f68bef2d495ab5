import * as z from 'zod';

export const MAX_WORKSPACE_NAME = 60;

const text = z.string().min(1);
const projectId = z.int().positive();

// Checked by a function because the patterns of a JSON Schema cannot be relied on to know scripts.
const workspace = z
  .string()
  .refine((name) => /^[\p{L}\p{M}\p{N}._-]+$/u.test(name) && [...name].length <= MAX_WORKSPACE_NAME, {
    error: 'This cannot be the name of a workspace.',
    params: {
      hint: `Use 1 to ${MAX_WORKSPACE_NAME} letters, digits, dots, hyphens and underscores, such as acme-web.`,
    },
  });

const report = z.strictObject({
  dir: text.optional().describe('The folder that reports are written to, relative to the workspace.'),
  tag: text.optional().describe('The report covers the dashboards that have this tag.'),
  title: text.optional().describe("The report's heading."),
});

const environment = z.strictObject({
  project_id: projectId.describe("The id of this environment's PostHog project."),
  host: text.optional().describe("This environment's PostHog address, if it is not the home project's."),
  key_env: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, 'This must be the name of an environment variable, such as POSTHOG_STAGING_KEY.')
    .optional()
    .describe("The name of the environment variable that holds this environment's personal API key."),
});

const wrapper = z.strictObject({
  call: text.describe('The function or method as it is called, such as track or analytics.send.'),
  kind: z
    .enum(['event', 'flag'])
    .optional()
    .describe('Whether the call captures an event (the default) or reads a flag.'),
  argument: z
    .union([z.int().nonnegative(), text])
    .optional()
    .describe(
      "The argument that holds the event's name or the flag's key: its position from 0, or its name. Default: 0.",
    ),
  sdk: text.optional().describe('The SDK that these calls are listed under. Default: posthog.'),
});

const scan = z.strictObject({
  wrappers: z.array(wrapper).optional().describe('Your own functions that capture events or read flags.'),
  ignore: z.array(text).optional().describe('Globs of the files that are not scanned.'),
});

const acceptedFinding = z.strictObject({
  id: text.describe("The finding's id, as the audit prints it."),
  reason: text.describe('Why the finding is accepted.'),
});

const audit = z.strictObject({
  path: text.optional().describe('The source folder to audit, relative to the workspace.'),
  ignore: z.array(acceptedFinding).optional().describe('Findings that are known and accepted.'),
});

export const configSchema = z.strictObject({
  $schema: z.string().optional().describe('The JSON Schema that editors check this file against.'),
  workspace: workspace
    .optional()
    .describe("Names the owner in markers. Default: the git remote's name, else package.json's, else the folder's."),
  project_id: projectId.optional().describe('The home project, which the posthog_id values belong to.'),
  host: text.optional().describe("PostHog's address, such as https://eu.posthog.com."),
  taxonomy: text
    .optional()
    .describe('A file, relative to the workspace, in which every event that a spec uses must stand in backticks.'),
  report: report.optional().describe('Settings of the weekly report.'),
  environments: z
    .record(text, environment)
    .optional()
    .describe('Other projects that the specs can be applied to, by the name given to --environment.'),
  scan: scan.optional().describe('How source code is searched for events and flags.'),
  audit: audit.optional().describe('Settings of the audit.'),
});

export type Config = z.infer<typeof configSchema>;
