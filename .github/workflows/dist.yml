# Builds what a release would hold on each platform, and runs a job from each part. It publishes nothing.
name: dist

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  dist:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      PYTHON: python
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup target add wasm32-unknown-unknown
      - run: cargo xtask dist
      - run: bash .ci/dist-check
      - uses: actions/upload-artifact@v4
        with:
          name: stateplane-${{ matrix.os }}
          path: target/dist/*
          if-no-files-found: error
