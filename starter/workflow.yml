# Tests every pull request, and publishes the default branch to GitHub Pages.
# Once, in the repository's settings, set Pages > Source to "GitHub Actions".
name: Blog

on:
  push:
    branches: ["**"]
  # Daily, so that a post dated in the future goes out without a push. In a public repository,
  # GitHub turns the workflow off after 60 idle days: turn it on again under Actions.
  schedule:
    - cron: "17 5 * * *"
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# A newer push cancels the run of an older one, which could otherwise finish and publish last.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    # A push to any other branch is tested by its pull request.
    if: github.event_name != 'push' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      # Install here any interpreter that your posts need and the runner lacks.
      - run: npm ci
      - if: hashFiles('content/locks/**/pip/*') != ''
        run: pipx install uv
      # The posts' own packages. What a pull request puts here is not seen by the default branch.
      - if: hashFiles('content/locks/**') != ''
        uses: actions/cache@v6
        with:
          path: .cache/packages
          key: packages-${{ runner.os }}-${{ hashFiles('content/locks/**') }}
          restore-keys: packages-${{ runner.os }}-
      - run: npx octoproof install --locked
      - run: npx octoproof test
      - run: npx octoproof check
      - run: npx octoproof build --strict
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _site
          include-hidden-files: true

  # Runs the frozen posts too, to show what has rotted. Publishing does not wait for it.
  rot:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    continue-on-error: true
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - if: hashFiles('content/locks/**/pip/*') != ''
        run: pipx install uv
      - run: npx octoproof install --locked --frozen
      - run: npx octoproof test --frozen

  publish:
    # A scheduled run is always of the default branch.
    if: github.event_name == 'schedule' || (github.event_name != 'pull_request' && github.ref_name == github.event.repository.default_branch)
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
