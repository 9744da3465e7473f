# shellcheck shell=bash
# Completes the tocl command, which must be on the PATH.
eval "$(tocl completion)"
