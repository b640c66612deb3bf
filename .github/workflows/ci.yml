name: ci
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  check:
    strategy:
      # A fault on one architecture must not hide the result on the other.
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 75
    env:
      GOTOOLCHAIN: local
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v6
        with:
          # TestInlining in package fixed depends on this compiler's costs. Change both together.
          go-version: 1.26.8
          cache-dependency-path: '**/go.sum'
      # Runners differ in their CPUs from one run to the next.
      - name: Say which backends this run cannot test
        run: ci/backends -report | tee -a "$GITHUB_STEP_SUMMARY"
      - run: .ci/run
        timeout-minutes: 35
      - if: github.event_name == 'pull_request'
        run: ci/compare ${{ github.event.pull_request.base.sha }}
        timeout-minutes: 35
