# shellcheck shell=bash
# Sourced by the project's scripts. find_jdk exports JAVA_HOME for a JDK 25 or newer, or says how to get one.

# Prints the feature version of the JDK in folder $1, or nothing if there is none.
jdk_version() {
  [[ -x $1/bin/javac && -r $1/release ]] && sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release"
}

find_jdk() {
  local home version on_path='' newest=0
  if command -v javac >/dev/null; then
    on_path=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
  fi
  # TOCL_JDK is the user's own choice, so nothing else is tried beside it.
  local homes=("${TOCL_JDK:-}")
  [[ -n ${TOCL_JDK:-} ]] || homes=("${JAVA_HOME:-}" "$on_path" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk*
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* /Library/Java/JavaVirtualMachines/*/Contents/Home)
  for home in "${homes[@]}"; do
    version=$(jdk_version "$home") || continue
    if ((version >= 25)); then
      export JAVA_HOME=$home
      return
    fi
    if ((version > newest)); then newest=$version; fi
  done
  local found='found none'
  if ((newest > 0)); then found="found only JDK $newest"; fi
  echo "tocl: needs JDK 25 or newer but $found; install one, such as Temurin 25, and set TOCL_JDK to its folder" >&2
  return 1
}
