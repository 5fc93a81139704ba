name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: sudo apt-get update && sudo apt-get install -y libopenblas-dev libeigen3-dev clang-format octave octave-control octave-signal openmpi-bin libopenmpi-dev libscalapack-openmpi-dev
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - run: npm test

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    # No package of the QD library is known for Windows, so that job is expected to stop there.
    continue-on-error: ${{ matrix.os == 'windows-latest' }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }

      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libopenblas-dev libeigen3-dev xvfb
      - if: runner.os == 'macOS'
        run: brew install openblas eigen
      - if: runner.os == 'Windows'
        run: |
          vcpkg install --triplet x64-windows "openblas[threads]" lapack eigen3
          echo "VCPKG_ROOT=$VCPKG_INSTALLATION_ROOT" >> "$GITHUB_ENV"

      - name: Build the installer
        run: node scripts/dist.js
      - name: Test the real Electron app
        env: { CONEWALK_REQUIRE_ELECTRON: "1" }
        run: |
          npx install-electron
          ${{ runner.os == 'Linux' && 'xvfb-run' || '' }} npx playwright test --project=electron
      - uses: actions/upload-artifact@v4
        with:
          name: conewalk-${{ runner.os }}
          path: |
            dist/*.AppImage
            dist/*.tar.gz
            dist/*.dmg
            dist/*.exe
