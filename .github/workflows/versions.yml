name: All versions

# The versions between each framework's oldest and newest, and the heaviest tests.
on:
  schedule:
    - cron: '17 3 * * 1'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  versions:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 150
    steps:
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/install
      - run: npm run test:versions -- all
        env:
          NO_COLOR: 1
