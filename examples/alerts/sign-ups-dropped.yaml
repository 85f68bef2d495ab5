# yaml-language-server: $schema=../../schemas/alert.json
name: Sign-ups dropped
insight: signups
condition: relative_decrease
threshold: { upper: 0.3, type: percentage }
skip_weekend: true
subscribers: [you@example.com]
