# These tests pass whatever a learner did in steps/, so a learner's fork stays green.
name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: ["20.19", "lts/*"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - name: Test the workbook as a learner does, with nothing installed
        run: npm test
      - name: Run the soaks that depend most on the system
        run: npm run soak installing deployed remembered-verdicts
