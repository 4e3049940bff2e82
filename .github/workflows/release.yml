# Turns a pushed tag into a release of Grin. The logic is in .ci/release, and docs/development/releasing.md describes
# it.
name: Release

on:
  push:
    tags:
      - 'v[0-9]*'
      - '[0-9]*'

permissions:
  contents: write

concurrency: release-${{ github.ref }}

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      # Only the second step gets the token, so neither Maven nor the tests can use it.
      - run: .ci/release build
      - run: .ci/release publish
        env:
          GITHUB_TOKEN: ${{ github.token }}
