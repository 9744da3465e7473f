# shellcheck shell=bash
# Sourced by launch.sh in the distribution archive, in place of checkout.sh. There, everything is built.
: "${root:?}"

build_module() { :; }

build_library() { :; }

library_class_path() { printf '%s\n' "$root"/lib/library/*.jar | paste -s -d :; }

class_path() { printf '%s\n' "$(library_class_path):$root/lib/commands/*"; }
