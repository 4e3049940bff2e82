# Tests every push. A pushed tag, which must be the version in grin.json, also becomes a release.
# .github/grin.sh downloads Grin, and names its version.
name: Grin

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - run: sh .github/grin.sh test
        env:
          GITHUB_TOKEN: ${{ github.token }}

  publish:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    concurrency: publish-${{ github.ref }}
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      # Running grin publish yourself makes a tag, which starts this workflow. With --skip-existing it then does nothing.
      - run: sh .github/grin.sh publish --installer --skip-existing --tag "$GITHUB_REF_NAME"
        env:
          GITHUB_TOKEN: ${{ github.token }}
