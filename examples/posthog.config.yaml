# yaml-language-server: $schema=../schemas/config.json
workspace: examples
report: { dir: reports, tag: weekly, title: Example weekly snapshot }
environments:
  staging: { project_id: 43, key_env: POSTHOG_STAGING_KEY }
audit: { path: app }
