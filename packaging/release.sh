#!/usr/bin/env bash
# Builds all that a release has into DIR, for all platforms or those named: wheels, the command's archives, R packages.
set -euo pipefail
[ $# -ge 1 ] || { echo "usage: packaging/release.sh DIR [PLATFORM...]" >&2; exit 2; }
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1"
out=$(cd "$1" && pwd)
shift
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64 osx-arm64 osx-x64
version=$(sed -n 's/^Version: //p' "$here/../r/DESCRIPTION")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$here/wheels.sh" "$out" "$@"
"$here/r.sh" .
tar -xzf apelt_*.tar.gz
for runtime in "$@"; do
  name=apelt-$version-$runtime
  cp -R "$("$here/command.sh" "$runtime")" "$name"
  cp -R "$here/../examples" "$name"
  if [ "$runtime" = win-x64 ]; then
    python3 -m zipfile --create "$out/$name.zip" "$name"
  else
    tar -czf "$out/$name.tar.gz" "$name"
  fi

  # The R package differs only in the command that it carries.
  rm -rf apelt/inst/native apelt/configure* "$name/examples"
  mv "$name" apelt/inst/native
  tar -czf "$out/apelt_${version}_R-$runtime.tar.gz" apelt
done
