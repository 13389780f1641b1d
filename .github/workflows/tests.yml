name: Tests and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint .ci/constraints.txt --editable ".[test]"
      # With CI set, a test that needs LibreOffice, Wine or CPLEX would fail instead of skipping.
      - run: CI= python -m pytest -n auto
        shell: bash

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: tests
    runs-on: windows-latest
    permissions:
      contents: write
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: curl --fail --location --output runtime.zip https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip
      - run: python -m tools.portable runtime.zip dist/xlsolver-windows.zip
      - name: Solve the example with the zip
        run: |
          python -m zipfile --extract dist/xlsolver-windows.zip unpacked
          unpacked/xlsolver/python/python.exe -m xlsolver solve workbook/TollLaut.xlsm
      - run: gh release create "$GITHUB_REF_NAME" dist/xlsolver-windows.zip --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
