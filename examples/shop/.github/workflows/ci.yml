name: CI

on:
  pull_request:
  push:
    branches: [main]

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    env:
      # Without these, there is no remote cache and everything still works.
      TRAVERSE_REMOTE_URL: ${{ vars.TRAVERSE_REMOTE_URL }}
      TRAVERSE_REMOTE_TEAM: ${{ vars.TRAVERSE_REMOTE_TEAM }}
      TRAVERSE_REMOTE_TOKEN: ${{ secrets.TRAVERSE_REMOTE_TOKEN }}
      TRAVERSE_REMOTE_KEY: ${{ secrets.TRAVERSE_REMOTE_KEY }}
      # Only the main branch fills the cache.
      TRAVERSE_REMOTE_READ_ONLY: ${{ github.event_name == 'pull_request' }}
    steps:
      - uses: actions/checkout@v4
        with:
          # --affected needs the merge base.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # TRAVERSE_PACKAGE is the URL of the file that `npm pack` makes of traverse.
      - run: npm install --global "$PACKAGE"
        env:
          PACKAGE: ${{ vars.TRAVERSE_PACKAGE }}
      - name: Test what the pull request affects, or everything on main
        run: >-
          traverse test -p:SkipWeb=true --portable --shard ${{ matrix.shard }}/2 --junit results/junit.xml
          ${{ github.event_name == 'pull_request' && '--affected' || '' }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results-${{ matrix.shard }}
          path: results
