# shellcheck shell=bash
# Sourced from the repository's root. Programs that only the checks need come from conda-forge,
# through micromamba, and go under the target folder.
tools=${CARGO_TARGET_DIR:-$PWD/target}/tools

# Rust, with the standard library of every platform that is checked.
CROSS_RUST=1.94.0
CROSS_TARGETS=(aarch64-unknown-linux-gnu aarch64-apple-darwin x86_64-pc-windows-msvc)

# `conda_install NAME ARGUMENT...` makes the environment $tools/NAME, unless it is there.
conda_install() {
  local home=$tools/$1
  shift
  if [ "$*" != "$(cat "$home/installed.txt" 2>/dev/null)" ]; then
    rm -rf "$home"
    micromamba create --quiet --yes --prefix "$home" --override-channels --channel conda-forge "$@"
    echo "$*" >"$home/installed.txt"
  fi
}

# `use_rust VERSION TARGET...` makes `cargo` that version's, with a build folder of its own.
use_rust() {
  local version=$1 target libraries=()
  shift
  for target in "$@"; do libraries+=("rust-std-$target=$version"); done
  conda_install "rust-$version" "rust=$version" "${libraries[@]}"
  export PATH=$tools/rust-$version/bin:$PATH CARGO_TARGET_DIR=$tools/built-by-$version
}

use_cross_rust() {
  use_rust "$CROSS_RUST" "${CROSS_TARGETS[@]}"
}
