# Runs the Java linters and tests, and builds the archive. The other checks are in .ci/run.
name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: "17"
          cache: maven
      - run: mvn --batch-mode --no-transfer-progress -Plint verify
      - uses: actions/upload-artifact@v6
        with:
          name: tandem
          path: deploy/target/tandem-*.tar.gz
          if-no-files-found: error
