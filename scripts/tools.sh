# shellcheck shell=bash
# Sourced from the repository's root. Programs that only the checks need come from conda-forge,
# through micromamba, and go under the target folder.
tools=${CARGO_TARGET_DIR:-$PWD/target}/tools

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

# Makes `cargo` that of the oldest supported Rust, with the standard library of every platform that
# is checked, and a build folder of its own.
use_oldest_rust() {
  local version
  version=$(sed -n 's/^rust-version = "\(.*\)"/\1.0/p' Cargo.toml)
  conda_install "rust-$version" "rust=$version" \
    rust-std-{aarch64-unknown-linux-gnu,aarch64-apple-darwin,x86_64-pc-windows-msvc}="$version"
  export PATH=$tools/rust-$version/bin:$PATH CARGO_TARGET_DIR=$tools/built-by-$version
}
