name: project_created
description: A project is made.
tags: [product]
