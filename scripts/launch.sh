# shellcheck shell=bash
# Sourced by the scripts that run the project's Java code, after they set $root to the checkout or the unpacked archive.
: "${root:?}"
# shellcheck source=scripts/find-jdk.sh
. "$root/scripts/find-jdk.sh"

# In the C locale, Java cannot open a file whose name is not ASCII.
if [[ $(locale charmap 2>/dev/null) == ANSI_X3.4-1968 ]]; then export LC_ALL=C.UTF-8; fi

if [[ -f $root/pom.xml ]]; then
  # shellcheck source=scripts/checkout.sh
  . "$root/scripts/checkout.sh"
else
  # shellcheck source=scripts/archive.sh
  . "$root/scripts/archive.sh"
fi

# Builds module $1, and sets the array $java to the command that runs a class of it.
prepare_java() {
  local options=() words package
  find_jdk
  if [[ ${TOCL_JAVA_OPTS:-} == *[![:space:]]* ]]; then
    # xargs splits as a shell does, with quotes, but expands nothing.
    if ! words=$(xargs printf '%s\n' <<<"$TOCL_JAVA_OPTS" 2>/dev/null); then
      echo "tocl: TOCL_JAVA_OPTS has an unmatched quote" >&2
      return 2
    fi
    mapfile -t options <<<"$words"
  fi
  build_module "$1"
  java=("$JAVA_HOME/bin/java" --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow)
  # Aeron needs the first package. Chronicle Queue needs the others, and Unsafe.
  for package in jdk.internal.misc java.lang java.lang.reflect sun.nio.ch jdk.internal.ref; do
    java+=("--add-opens=java.base/$package=ALL-UNNAMED")
  done
  java+=("${options[@]}" -cp "$(class_path "$1")")
}
