#!/bin/sh
# Runs one version of a Go tool from the user's cache, where it is built the first time.
# The tools stay out of go.mod, so that they do not choose the versions that Ictus links.
# Usage: scripts/tool.sh PACKAGE@VERSION ARGUMENT...
set -eu
tool=$1
shift

name=$(basename "${tool%@*}")
# A tool cannot read code for a newer Go than the one that built it.
toolchain=$(go env GOVERSION | cut -d' ' -f1)
folder="${XDG_CACHE_HOME:-$HOME/.cache}/ictus/$name-${tool##*@}-$toolchain"
if [ ! -x "$folder/$name" ]; then
	echo "Building $tool into $folder" >&2
	GOBIN="$folder" "$(go env GOROOT)/bin/go" install "$tool"
fi
exec "$folder/$name" "$@"
