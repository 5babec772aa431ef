#!/usr/bin/env bash
# Builds the command as one file, DIR/apelt, which needs no .NET to run.
set -euo pipefail
[ $# -eq 1 ] || { echo "usage: packaging/native.sh DIR" >&2; exit 2; }
built=$("$(dirname "$0")/build.sh")
mkdir -p "$1"
install "$built/apelt" "$1/apelt"
echo "Built $1/apelt. Whoever passes it on must pass on $built/lib/THIRD-PARTY-NOTICES too."
