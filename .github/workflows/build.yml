# This workflow has never been run.
name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run

  contract:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-2022, platform: windows }
          - { os: macos-latest, platform: cocoa }
    runs-on: ${{ matrix.os }}
    env:
      DEMIVOX_THIS_DESKTOP: ${{ matrix.platform }}
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install ".[dictation]" pytest pytest-xdist pytest-timeout
      - run: python -m pytest tests/app/desktop/test_contract.py tests/app/desktop/windows/test_automation.py -m "live or not live" -k "this or automation"

  installer:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-24.04
            container: python:3.11-bookworm # the oldest C library that the package is to run on
            program: build/installer/frozen/demivox/demivox
          - os: windows-2022
            program: build/installer/frozen/demivox/demivox.exe
          - os: macos-latest
            program: build/installer/volume/demivox.app/Contents/MacOS/demivox
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        if: runner.os != 'Linux'
        with:
          python-version: "3.11"
      - name: Install the libraries that go into the package
        if: runner.os == 'Linux'
        run: >
          apt-get update && apt-get install -y libportaudio2 libegl1 libgl1 libdbus-1-3 libxkbcommon-x11-0
          libxcb-{cursor0,icccm4,keysyms1,image0,render-util0,shape0,xkb1}
      - run: choco install nsis --no-progress
        if: runner.os == 'Windows'
      - run: python -m pip install ".[installer]"
      - run: python build_installer.py
      - name: Recognise a recording with the frozen app
        run: |
          ${{ matrix.program }} recognize tests/speech/switch-window.flac --dictionary windows --json | tee heard.json
          grep '"phrase": "switch window"' heard.json | grep -q '"accepted": true'
      - uses: actions/upload-artifact@v4
        with:
          name: demivox-${{ runner.os }}
          path: dist/*
