title: My blog
subtitle: Every example runs

# Set this before you publish: links, feeds and feed ids are made from it.
# For a GitHub project page it is https://USER.github.io/REPOSITORY
url: https://example.com

# A doubt about a tested block, such as a type error, stops the build.
exact: true

# Formulas, dot and mermaid diagrams, and pictures for link previews.
math: true
diagrams: true
cards: true

# author: Your name
# timezone: Europe/Paris
# twitter: your_handle

# For "octoproof deploy". The GitHub workflow publishes without it.
deploy: { to: git, remote: origin, branch: gh-pages }
