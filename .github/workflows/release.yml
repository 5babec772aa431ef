# Builds the files of all platforms on Linux, tests each on its own system, and attaches them to a tag's release.
name: Packages

on:
  pull_request:
  push:
    branches: [main]
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      # With it, the build links against glibc 2.17.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/apt python3-{build,setuptools,wheel} r-base-core r-cran-{jsonlite,knitr,markdown,processx}
      - run: packaging/release.sh dist
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, os: ubuntu-24.04 }
          - { platform: linux-arm64, os: ubuntu-24.04-arm }
          - { platform: win-x64, os: windows-2025 }
          - { platform: osx-arm64, os: macos-15 }
          - { platform: osx-x64, os: macos-15-intel }
    runs-on: ${{ matrix.os }}
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: The command
        run: |
          if [ "$PLATFORM" = win-x64 ]; then unzip -q dist/*-win-x64.zip
          else tar -xzf dist/apelt-*-"$PLATFORM".tar.gz; fi
          ./apelt-*-"$PLATFORM"/apelt detect examples/sample.csv | grep '3 episodes'
      - name: Python
        run: |
          pip install duckdb matplotlib narwhals pandas polars pyarrow pytest scikit-learn
          pip install --no-index --find-links dist --only-binary apelt apelt
          python tests/platforms/smoke.py smoke.json
          python -m pytest python/tests -k 'not test_dask.py'
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
      - name: R
        run: |
          Rscript -e 'install.packages(c("data.table", "jsonlite", "processx", "testthat", "tibble"))'
          R CMD INSTALL dist/apelt_*_R-"$PLATFORM".tar.gz
          cd r/tests
          Rscript testthat.R

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
