/** The folders whose presence marks a workspace. */
export const CORE_FOLDERS = ['dashboards', 'insights', 'cohorts'] as const;

/** These are common names for source folders too, so they are weaker evidence of a workspace. */
export const FURTHER_FOLDERS = ['actions', 'flags', 'experiments', 'events', 'alerts', 'annotations'] as const;

export const SPEC_FOLDERS: readonly string[] = [...CORE_FOLDERS, ...FURTHER_FOLDERS];

export const CONFIG_FILES = ['posthog.config.yaml', 'posthog.config.yml'] as const;

export const PRIVATE_FOLDER = '.posthog';
