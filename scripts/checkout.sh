# shellcheck shell=bash
# Sourced by launch.sh in a checkout, where a module is built on first use.
: "${root:?}"

# The scripts build without the checks. They do so in a mirror of the project, so that their classes never pass for
# checked ones, and ./build never changes a jar under a running command.
mirror=$root/target/launcher

# Succeeds if module $1 was built in this place, and no source has changed since. A deletion shows in its folder's time.
is_built() {
  local stamp=$mirror/$1.built
  [[ -f $stamp && $(<"$stamp") == "$root" &&
    -z $(find "$root/pom.xml" "$root"/*/pom.xml "$root"/*/src/main -newer "$stamp" -print -quit) ]]
}

# Gives the mirror a copy of each POM, and a link to each module's sources.
fill_mirror() {
  local pom module
  cp -p "$root/pom.xml" "$mirror"
  for pom in "$root"/*/pom.xml; do
    module=$(basename "$(dirname "$pom")")
    mkdir -p "$mirror/$module"
    cp -p "$pom" "$mirror/$module"
    ln -sfn "../../../$module/src" "$mirror/$module/src"
  done
}

# Builds module $1 and those that it needs, unless they are up to date. Of two callers, one waits for the other.
build_module() (
  local log
  if is_built "$1"; then return; fi
  if ! mkdir -p "$mirror" 2>/dev/null || [[ ! -w $mirror ]]; then
    echo "tocl: cannot build, because $mirror is not writable" >&2
    return 1
  fi
  exec 9>"$mirror/lock"
  if command -v flock >/dev/null; then flock 9; fi
  if is_built "$1"; then return; fi
  echo "tocl: building $1" >&2
  printf '%s' "$root" >"$mirror/$1.building" # dated before the build, so that an edit made meanwhile counts as newer
  fill_mirror
  if ! log=$("$root/build" --quiet --file "$mirror/pom.xml" --projects "$1" --also-make -Dquick -Dmaven.test.skip \
    package dependency:build-classpath -DincludeScope=runtime -DoutputEncoding=UTF-8 \
    -Dmdep.outputFile=target/dependencies 2>&1 </dev/null); then
    printf '%s\n' "$log" >&2
    [[ $log == tocl:* ]] || echo "tocl: the build failed" >&2
    return 1
  fi
  mv "$mirror/$1.building" "$mirror/$1.built"
)

# Prints the class path of module $1, which is built.
class_path() {
  local out=$mirror/$1/target version
  version=$(sed -n 's/^version=//p' "$out/maven-archiver/pom.properties")
  printf '%s\n' "$out/$1-$version.jar:$(<"$out/dependencies")"
}

library=tocl-patterns,durable-mailbox,zookeeper-registry # the topmost library modules

# Prints the class path of the library, once it or a module above it is built.
library_class_path() {
  local module
  for module in ${library//,/ }; do class_path "$module"; done | tr : '\n' | awk '!seen[$0]++' | paste -s -d :
}

build_library() { build_module "$library"; }
