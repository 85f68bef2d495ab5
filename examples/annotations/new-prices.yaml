content: New prices for the team plan
date: 2026-04-01T09:00:00+02:00
dashboard: revenue
