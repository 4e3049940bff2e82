# Tests every push. A pushed tag, which must be the version in grin.json, also becomes a release.
name: Grin

on:
  push:
  pull_request:

permissions:
  contents: write

jobs:
  grin:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          path: package
          persist-credentials: false
      # Grin builds itself on its first run. The variables GRIN_REPOSITORY and GRIN_REF choose another copy of it.
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.GRIN_REPOSITORY || 'Team-CC-Corp/Grin' }}
          ref: ${{ vars.GRIN_REF }}
          path: grin
          persist-credentials: false
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - name: Test
        run: grin/grin test --project package
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - name: Publish
        if: github.ref_type == 'tag'
        run: grin/grin publish --project package --installer --tag "$GITHUB_REF_NAME"
        env:
          GITHUB_TOKEN: ${{ github.token }}
