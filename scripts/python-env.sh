# shellcheck shell=bash
# Sourced from the repository's root. `use_python_env GROUP` activates a virtual environment under
# the target folder that holds one dependency group of pyproject.toml. PYTHON picks the interpreter.
use_python_env() {
  local python=${PYTHON:-python3} home=${CARGO_TARGET_DIR:-$PWD/target}/python-$1 bin=bin wanted
  if [ "${OS:-}" = Windows_NT ]; then bin=Scripts; fi
  wanted=$("$python" - "$1" <<'PYTHON'
import sys

if sys.version_info < (3, 11):
    sys.exit("bandex needs Python 3.11 or later; set PYTHON to such an interpreter")
import tomllib

with open("pyproject.toml", "rb") as file:
    print("#", sys.executable, sys.version_info[:2])
    print(*tomllib.load(file)["dependency-groups"][sys.argv[1]], sep="\n")
PYTHON
  )
  # A virtual environment cannot be moved, so its place is part of what must match.
  wanted+=$'\n'"# $home"
  if [ "$wanted" != "$(cat "$home/installed.txt" 2>/dev/null)" ]; then
    "$python" -m venv --clear "$home"
    echo "$wanted" >"$home/wanted.txt"
    "$home/$bin/python" -m pip install --quiet --no-compile --requirement "$home/wanted.txt"
    mv "$home/wanted.txt" "$home/installed.txt"
  fi
  # maturin refuses to choose between two active environments.
  unset CONDA_PREFIX
  # shellcheck source=/dev/null
  source "$home/$bin/activate"
}
