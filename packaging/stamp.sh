#!/usr/bin/env bash
# Prints a digest of all that goes into a build, and of any arguments. By content, so that clones can share a build.
set -euo pipefail
cd "$(dirname "$0")/.."
{
  find src packaging Directory.*.props LICENSE THIRD-PARTY-NOTICES \
    \( -name bin -o -name obj \) -prune -o -type f -print0 | LC_ALL=C sort -z | xargs -0 cksum
  grep ^Version: r/DESCRIPTION
  dotnet --version
  echo "$@"
} | cksum
