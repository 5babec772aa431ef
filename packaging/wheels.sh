#!/usr/bin/env bash
# Builds the wheels of all platforms, or of those named, into DIR, and the sdist. PYTHON needs build and setuptools.
set -euo pipefail
[ $# -ge 1 ] || { echo "usage: packaging/wheels.sh DIR [PLATFORM...]" >&2; exit 2; }
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
out=$(cd "$1" && pwd)
shift
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64 osx-arm64 osx-x64
for python in ${PYTHON:-python3 /usr/bin/python3}; do
  "$python" -c 'import build.util, setuptools' 2> /dev/null && break
done
build() { "$python" -m build --no-isolation --outdir "$out" "$@" "$root/python" > /dev/null; }
for runtime in "$@"; do
  APELT_RUNTIME=$runtime build --wheel
done
build --sdist
ls "$out"/apelt-*.{whl,tar.gz}
