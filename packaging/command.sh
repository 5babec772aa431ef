#!/usr/bin/env bash
# Builds the command for a platform, by default this machine's, and prints its folder. That needs no .NET to run, and is
# the worker of the Python and R packages. Its file `platform` has the tag of a wheel.
# Usage: packaging/command.sh [linux-x64|linux-arm64|win-x64|osx-arm64|osx-x64]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
exec 3>&1 >&2
fail() { echo "error: $1"; exit 1; }

case $(uname -sm) in
  "Linux x86_64") own=linux-x64 ;;
  "Linux aarch64") own=linux-arm64 ;;
  "Darwin arm64") own=osx-arm64 ;;
  "Darwin x86_64") own=osx-x64 ;;
  M*_NT*x86_64) own=win-x64 ;;
  *) own= ;;
esac
runtime=${1:-$own}

# These are the oldest systems that .NET 10 runs on.
case $runtime in
  linux-x64) tag=manylinux_2_27_x86_64 ;;
  linux-arm64) tag=manylinux_2_27_aarch64 ;;
  win-x64) tag=win_amd64 ;;
  osx-arm64) tag=macosx_12_0_arm64 ;;
  osx-x64) tag=macosx_12_0_x86_64 ;;
  *) fail "there is no build for ${runtime:-$(uname -sm)}. The .NET tool may run there." ;;
esac

# Native code starts sooner, but only this platform's can be made here. It needs the oldest glibc with all its symbols.
if [ "$runtime" = linux-x64 ] && [ "$own" = linux-x64 ]; then
  out=$("$root/packaging/build.sh")/lib
  minor=$({ echo 17; objdump -p "$out"/*.so "$out/apelt" |
    sed -nE 's/.*GLIBC_2\.([0-9]+).*/\1/p; s/.*DT_RELR.*/36/p'; } |
    sort -n | tail -n 1)
  echo "manylinux_2_${minor}_x86_64" > "$out/../platform.$$"
  mv "$out/../platform.$$" "$out/platform"
  echo "$out" >&3
  exit
fi

command -v dotnet > /dev/null || fail "building Apelt needs the .NET 10 SDK."
build=${APELT_BUILD:-$root/artifacts/native}
mkdir -p "$build"
build=$(cd "$build" && pwd)
out=$build/$runtime
cd "$root"
stamp=$(packaging/stamp.sh)
if [ "$stamp" != "$(cat "$out.stamp" 2> /dev/null)" ]; then
  echo "Compiling for $runtime."
  rm -rf "$out" "$out.stamp"
  DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1 dotnet publish src/Apelt.Cli --configuration Release --verbosity quiet \
    --runtime "$runtime" --artifacts-path "$build/dotnet-$runtime" --output "$out" -p:Standalone=true \
    -p:RunAnalyzers=false -p:UseSharedCompilation=false < /dev/null
  cat THIRD-PARTY-NOTICES "$out/runtime-notices.txt" > "$out/notices"
  mv "$out/notices" "$out/THIRD-PARTY-NOTICES"

  # What only a debugger needs would be a fifth of the size.
  rm -f "$out"/{runtime-notices.txt,*.pdb,createdump*,*mscordaccore*,*mscordbi*,*DiaSymReader*,*coreclrtraceptprovider*}
  cp LICENSE "$out"
  echo $tag > "$out/platform"
  echo "$stamp" > "$out.stamp"
fi
if [ "$own" = win-x64 ]; then cygpath --mixed "$out" >&3; else echo "$out" >&3; fi
