name: Windows installer

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installer:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Build
        run: python tasks.py package windows
      - name: Install, self-test, upgrade and uninstall
        run: python -m installers.try_windows
      - uses: actions/upload-artifact@v4
        with:
          name: Fluebook for Windows
          path: |
            dist/*-setup.exe
            dist/Fluebook validation *.txt
          if-no-files-found: error
