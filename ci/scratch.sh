# shellcheck shell=bash
# What the checks that work outside the checkout share. Sourcing this makes $scratch, which is removed at exit.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp --directory)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
  "$@" >"$scratch/log" 2>&1 || {
    tail -n 100 "$scratch/log" >&2
    fail "this failed: $*"
  }
}

# Makes a JDK the one that java and mvn use, and gives Maven the repository $scratch/repository.
use_jdk() {
  [[ -x $1/bin/javac ]] || fail "$1 is not a JDK"
  export JAVA_HOME=$1 PATH=$1/bin:$PATH MAVEN_OPTS=-Dmaven.repo.local=$scratch/repository
}

# Clones the last commit, as a user would, into $scratch/clone.
clone() {
  git clone --quiet --config advice.detachedHead=false "file://$root" "$scratch/clone"
}

# Runs the README's first command with the given launcher.
demo_solves_on_pardiso() {
  quietly "$@" demo
  grep --quiet --ignore-case pardiso "$scratch/log" || fail "the demo did not run on PARDISO"
  grep --quiet 'Optimal Solution Found' "$scratch/log" || fail "the demo did not end optimal"
  if grep 'WARNING' "$scratch/log"; then fail "the demo printed a warning"; fi
}
