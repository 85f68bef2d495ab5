# yaml-language-server: $schema=../../schemas/annotation.json
content: Version 2.0 is released
date: 2026-03-02
