# Builds the reports and publishes them on GitHub Pages. In the repository's settings:
#   1. Under Pages, choose "GitHub Actions" as the source.
#   2. Under Actions variables, set REDDBOOK_SOURCE to where you install reddbook from: a git+https address.
name: Publish reports
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: read
  pages: write
  id-token: write
concurrency: pages
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "${REDDBOOK_SOURCE:?Set the Actions variable REDDBOOK_SOURCE}"
        env:
          REDDBOOK_SOURCE: ${{ vars.REDDBOOK_SOURCE }}
      - run: reddbook build && rm -r _build/.reddbook
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build
      - id: deploy
        uses: actions/deploy-pages@v4
