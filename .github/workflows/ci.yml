# Runs the tests on every push to main and every pull request. For a tag such as v1.3.0, it also builds and tests
# the packages, and attaches them to a draft release.
#
# This workflow is checked with actionlint, but it has not yet run on GitHub.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    container:
      image: debian:12
      # The sanitizers must be able to turn off address randomisation and to trace their own process.
      options: --init --cap-add SYS_PTRACE --security-opt seccomp=unconfined
    steps:
      - name: Install git, for the checkout
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run

  packages:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    container:
      # Building on the older Debian lets the package for Linux run on more systems.
      image: debian:12
      # The package's test mounts folders into a Debian 13.
      options: --init --privileged
    steps:
      # Debian offers only the sources of current versions, so the bundled libraries must be current.
      - name: Upgrade the system, and install git
        run: apt-get update && apt-get upgrade -y && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Build the packages
        run: scripts/package linux windows deb sources
      - name: Test the packages for Linux and Windows
        run: scripts/test package windows
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          if-no-files-found: error
          path: |
            build/bokeh-*-linux-*.tar.xz
            build/bokeh_*.deb
            build/bokeh-windows.zip
            build/bokeh-*-sources.tar

  release:
    needs: packages
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - name: Attach the packages to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ./bokeh*
