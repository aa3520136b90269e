# Builds the reports and publishes them on GitHub Pages. To set it up:
#   1. In the repository's settings, under Pages, choose "GitHub Actions" as the source.
#   2. There, under Actions variables, set REDDBOOK_SOURCE to where you install reddbook from: a git+https
#      address that ends in @ and the commit that you use.
#   3. Other versions of the packages can give other limits. To publish with yours, run this in the project's
#      folder and commit the file, and do so again when you update reddbook:
#        python -m pip list --format=freeze --exclude reddbook > constraints.txt
#   4. Set python-version, below, to the first two numbers that `python --version` prints.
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
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install
        run: |
          if [ ! -f constraints.txt ]; then
            echo "::error::constraints.txt is missing. See step 3 in .github/workflows/pages.yml."
            exit 1
          fi
          pip install --constraint constraints.txt "${REDDBOOK_SOURCE:?Set the Actions variable REDDBOOK_SOURCE}"
        env:
          REDDBOOK_SOURCE: ${{ vars.REDDBOOK_SOURCE }}
      - name: Fetch outside data
        run: |
          shopt -s nullglob
          for report in params/*.yml params/*.yaml; do
            reddbook fetch "$report"
          done
      - name: Build
        run: reddbook build && rm -r _build/.reddbook
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build
      - id: deploy
        uses: actions/deploy-pages@v5
