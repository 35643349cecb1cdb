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
      - name: Run the slow tests that depend most on the system
        env:
          WORKBOOK_SHORT_SOAK: "1"
        run: >
          npm run soak installing deployed set-up/set-up set-up/update.test set-up/killed
          remembered-verdicts step.test test-command commands/saves.test carry-and-reset
          failures files-alone node-start stored-chat
