# PostHog's own events need no spec. This one has one for the property that the site adds.
name: $pageview
description: A page is shown.
properties:
  landing_page: { type: string, description: The first page of the session. }
