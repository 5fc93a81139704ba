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
