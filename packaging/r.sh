#!/usr/bin/env bash
# Builds the R package as DIR/apelt_VERSION.tar.gz, which installs without .NET.
set -euo pipefail
[ $# -eq 1 ] || { echo "usage: packaging/r.sh DIR" >&2; exit 2; }
package=$(cd "$(dirname "$0")/../r" && pwd)
(cd "$package" && ./configure)
mkdir -p "$1"
cd "$1"
R CMD build "$package"
