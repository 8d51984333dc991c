name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-latest
    # The script installs Debian 12's packages.
    container: rust:1-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: apt-get update -qq && apt-get install -y -qq python3-dev python3-venv
      - run: .ci/run

  platform:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: cargo test --locked --no-fail-fast
      - run: pip install ".[test]"
        env:
          MATURIN_PEP517_ARGS: --profile dev
      # Spark and the browser need more set-up, and are tested in the other job.
      - run: pytest python/tests --ignore python/tests/test_spark.py

      - id: audit
        name: Run the action on the samples
        uses: ./
        with:
          command: target/debug/cuspid
          paths: data/*.ttf
          artifact: report-${{ matrix.os }}
        continue-on-error: true
      - name: It must have failed for findings, and left its page
        run: test "$OUTCOME" = failure && test "$STATUS" = 1 && test -s "$PAGE"
        env:
          OUTCOME: ${{ steps.audit.outcome }}
          STATUS: ${{ steps.audit.outputs.status }}
          PAGE: ${{ steps.audit.outputs.page }}
