# Builds everything that is shipped, and keeps it as the run's artifacts. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run: { shell: bash }

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64, os: ubuntu-24.04, conda: linux-64 }
          - { target: linux-arm64, os: ubuntu-24.04-arm, conda: linux-aarch64 }
          - { target: win32-x64, os: ubuntu-24.04 }
          - { target: darwin-arm64, os: ubuntu-24.04 }
          - { target: darwin-x64, os: ubuntu-24.04 }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: sudo apt-get update && sudo apt-get install -y libeigen3-dev
      - name: Take a compiler for glibc 2.28, so that older systems are served
        if: matrix.conda
        uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: compiler
          create-args: gxx_${{ matrix.conda }}=12 sysroot_${{ matrix.conda }}=2.28
      - run: npm run wheel -- ${{ matrix.target }}
        shell: bash -el {0}
      - uses: actions/upload-artifact@v4
        with: { name: "wheel-${{ matrix.target }}", path: dist/*.whl }
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilt-${{ matrix.target }}
          path: out/prebuilds
          include-hidden-files: true

  test-wheel:
    needs: wheel
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
        system:
          - { target: linux-x64, os: ubuntu-22.04 }
          - { target: linux-arm64, os: ubuntu-24.04-arm }
          - { target: win32-x64, os: windows-latest }
          - { target: darwin-arm64, os: macos-latest }
          - { target: darwin-x64, os: macos-15-intel }
    runs-on: ${{ matrix.system.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "${{ matrix.python }}" }
      - uses: actions/download-artifact@v4
        with: { name: "wheel-${{ matrix.system.target }}", path: dist }
      - run: pip install dist/*.whl cvxpy picos pytest
      - run: pytest -o pythonpath= bindings/python

  tarball:
    needs: wheel
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/download-artifact@v4
        with: { pattern: prebuilt-*, path: out/prebuilds, merge-multiple: true }
      - run: npm run tarball -- linux-x64 linux-arm64 win32-x64 darwin-arm64 darwin-x64
      - uses: actions/upload-artifact@v4
        with: { name: npm, path: dist/*.tgz }

  desktop:
    needs: wheel
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      # A prebuilt addon is taken only if its sources are the same, byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/download-artifact@v4
        with: { pattern: prebuilt-*, path: out/prebuilds, merge-multiple: true }
      - name: Build the installer
        run: node scripts/dist.js
      - name: Test the real Electron app
        env: { CONEWALK_REQUIRE_ELECTRON: "1" }
        run: |
          cp -r out/prebuilds prebuilds
          npx install-electron
          ${{ runner.os == 'Linux' && 'xvfb-run' || '' }} npx playwright test --project=electron
      - uses: actions/upload-artifact@v4
        with:
          name: desktop-${{ runner.os }}
          path: |
            dist/*.AppImage
            dist/*.tar.gz
            dist/*.dmg
            dist/*.exe
