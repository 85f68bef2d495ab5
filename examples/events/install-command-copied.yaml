name: install_command_copied
description: The install command is copied.
owner: growth team
tags: [growth]
properties:
  package_manager: { type: string, required: true, values: [npm, pnpm, yarn, bun] }
