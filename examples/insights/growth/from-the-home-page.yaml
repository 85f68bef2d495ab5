kind: paths
name: Paths from the home page
include: [$pageview]
start: /
step_limit: 4
