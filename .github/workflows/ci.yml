name: CI
on: [push, pull_request]
permissions:
  contents: read
env:
  # The outside data sets are not ours to publish, so a hosted runner does not have them.
  REDDBOOK_WITHOUT_SHARED: "1"
jobs:
  ci:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11" }
          - { os: windows-latest, python: "3.12" }
          - { os: macos-latest, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Lint and test
        if: runner.os == 'Linux'
        run: bash .ci/run
      # The browser tests look on PATH, and these runners keep Chrome elsewhere.
      - name: Find Chrome on Windows
        if: runner.os == 'Windows'
        run: Add-Content $env:GITHUB_PATH "$env:ProgramFiles\Google\Chrome\Application"
        shell: pwsh
      - name: Find Chrome on macOS
        if: runner.os == 'macOS'
        # A script, because Chrome does not find its own frameworks when started through a link.
        run: |
          mkdir "$RUNNER_TEMP/bin"
          printf '#!/bin/sh\nexec "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" "$@"\n' > "$RUNNER_TEMP/bin/chrome"
          chmod +x "$RUNNER_TEMP/bin/chrome"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"
      - name: Test
        if: runner.os != 'Linux'
        # Starting 200 kernels at once, as that test does in CI, needs more memory than these runners have.
        run: python run.py test --durations=15 --ignore=tests/build/test_kernel_starts.py
      - name: Build the bundled reports
        if: ${{ !cancelled() && runner.os != 'Linux' }}
        run: python run.py build
