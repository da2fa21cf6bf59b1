name: nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

concurrency: nightly

jobs:
  bench:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: sudo apt-get update -qq && sudo apt-get install -qq --no-install-recommends normaliz-bin
      - uses: actions/cache/restore@v4
        with:
          path: history
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: history-
      - run: CGO_ENABLED=0 go build -o polyomega ./cmd/polyomega
      # Runners have a new host name every night, so the machine is named by its processor.
      - name: Run the suite
        shell: bash
        run: |
          machine="github $(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)"
          ./polyomega bench --peers --history history --machine "$machine" | tee -a "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/cache/save@v4
        with:
          path: history
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: history
          path: history
