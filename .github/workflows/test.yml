name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - if: runner.os == 'Linux'
        run: |
          # The runner's Chrome stands in for Chromium, which Ubuntu has only as a snap.
          sudo ln -sf "$(command -v google-chrome)" /usr/local/bin/chromium
          .ci/run
        env:
          KIT_SLOW_TESTS: "1"
      - if: runner.os == 'macOS'
        run: npx -y pnpm@10.34.9 test --continue
        env:
          CHROME_PATH: /Applications/Google Chrome.app/Contents/MacOS/Google Chrome
      - if: runner.os == 'Windows'
        run: npx -y pnpm@10.34.9 test --continue
        env:
          CHROME_PATH: C:\Program Files\Google\Chrome\Application\chrome.exe
