#!/usr/bin/env bash
# Compiles the native code for this machine, unless it is up to date, and prints the folder that holds it:
#   apelt   the command as one file
#   lib/    the C interface: libapelt.so, apelt.h, an engine for each CPU level, the licences, and a command that uses them
# It needs the .NET SDK, a C compiler and binutils. docs/packages.md has the settings.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
exec 3>&1 >&2
fail() { echo "error: $1"; exit 1; }

case $(uname -sm) in
  "Linux x86_64") runtime=linux-x64 ;;
  "Linux aarch64") runtime=linux-arm64 ;;
  *) fail "there is no native build for $(uname -sm) yet. The .NET tool runs here." ;;
esac
cc=${APELT_CC:-gcc}
for tool in dotnet "$cc" ld objcopy flock; do
  command -v "$tool" > /dev/null || fail "building Apelt needs $tool. It takes the .NET 10 SDK, gcc and binutils."
done

build=${APELT_BUILD:-$root/artifacts/native}
mkdir -p "$build"
build=$(cd "$build" && pwd)
out=$build/out
c=$root/src/Apelt.Native/c
cd "$root"
exec 4> "$build/lock"
flock 4

stamp=$(packaging/stamp.sh "$cc" "${APELT_SYSROOT-}")
if [ "$stamp" = "$(cat "$out/stamp" 2> /dev/null)" ]; then
  echo "$out" >&3
  exit
fi
rm -rf "$out"
mkdir -p "$out/lib"

# Whatever is linked needs the C library that it was linked with, or a later one.
sysroot=${APELT_SYSROOT-}
if [ -z "$sysroot" ] && [ $runtime = linux-x64 ] && command -v micromamba > /dev/null; then
  sysroot=$build/glibc/x86_64-conda-linux-gnu/sysroot
  [ -d "$sysroot" ] || micromamba create --quiet --yes --no-deps --prefix "$build/glibc" --override-channels \
    --channel conda-forge sysroot_linux-64=2.17 kernel-headers_linux-64=3.10 || sysroot=
fi
flags=()
if [ "${sysroot:-/}" != / ]; then
  flags=("--sysroot=$sysroot" "-B$sysroot/usr/lib64" "-L$sysroot/lib64" "-L$sysroot/usr/lib64")
else
  echo "Linking with this machine's C library, so the result may not run on older systems."
fi
libraries=(-pthread -ldl -lrt -lm)

# Lines of a level's name and symbol.
levels=$(printf '#define LEVEL(name, symbol, test) @name symbol\n#include "engine.h"\nAPELT_LEVELS\n' |
  "$cc" -E -P -I "$c" - | tail -n 1 | tr -d '"' | tr @ '\n' | sed 1d)

engines=()
while read -r level symbol; do
  echo "Compiling for $level."
  work=$build/$level
  rm -rf "$work"
  LinkFlags=$(printf '"%s" ' "${flags[@]}" "${libraries[@]}") DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1 \
    dotnet publish src/Apelt.Native --configuration Release --runtime $runtime --verbosity quiet \
    --artifacts-path "$build/dotnet" --output "$work" ${engines:+--no-restore} -p:RunAnalyzers=false \
    -p:UseSharedCompilation=false -p:CpuLevel="$level" -p:CppCompilerAndLinker="$cc" < /dev/null 4>&-
  cp "$work/Apelt.Native.so" "$out/lib/engine-$level.so"

  # For the command, each engine and its runtime become one object that shows one symbol. A runtime finds its code by
  # the names of three sections, so those are made its own too.
  own=(--redefine-sym "apelt_engine_main=apelt_main_$symbol" --keep-global-symbol "apelt_main_$symbol")
  for section in __managedcode __modules __unbox; do
    own+=(--rename-section "$section=${section}_$symbol")
    for edge in __start_ __stop_; do own+=(--redefine-sym "$edge$section=$edge${section}_$symbol"); done
  done
  ld --relocatable --force-group-allocation -d --strip-debug -o "$work/engine.o" "@$work/objects.txt"
  objcopy "${own[@]}" "$work/engine.o"
  engines+=("$work/engine.o")
done <<< "$levels"

link=("$cc" -O2 -std=c11 -Wall -Wextra -fPIC -fvisibility=hidden -s "${flags[@]}" "-Wl,-z,relro,-z,now,-z,noexecstack")
"${link[@]}" -pie -Wl,--gc-sections -o "$out/apelt" "$c"/{command,level}.c "${engines[@]}" "${libraries[@]}"

# Never unloaded, since an engine's threads cannot be ended.
"${link[@]}" -shared -Wl,-soname,libapelt.so,-z,nodelete,-z,defs -o "$out/lib/libapelt.so" "$c"/{job,load,level}.c \
  "${libraries[@]}"
# shellcheck disable=SC2016
"${link[@]}" -pie -o "$out/lib/apelt" "$c/launcher.c" -L "$out/lib" -lapelt '-Wl,-rpath,$ORIGIN' "${libraries[@]}"
cp "$c/apelt.h" LICENSE "$out/lib"
cat THIRD-PARTY-NOTICES "$work/runtime-notices.txt" > "$out/lib/THIRD-PARTY-NOTICES"
echo "$stamp" > "$out/stamp"
echo "$out" >&3
