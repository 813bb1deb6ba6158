#!/bin/sh
# Runs one version of golangci-lint: that on the PATH if it is the one, and else
# a copy in the user's cache, which is built the first time.
# Usage: scripts/lint.sh VERSION ARGUMENT...
set -eu
version=$1
shift

if golangci-lint version 2>/dev/null | grep -qF "version ${version#v} "; then
	exec golangci-lint "$@"
fi
# It cannot check code for a newer Go than the one that built it.
toolchain=$(go env GOVERSION | cut -d' ' -f1)
folder="${XDG_CACHE_HOME:-$HOME/.cache}/ictus/golangci-lint-$version-$toolchain"
if [ ! -x "$folder/golangci-lint" ]; then
	echo "Building golangci-lint $version into $folder"
	GOBIN="$folder" "$(go env GOROOT)/bin/go" install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
fi
exec "$folder/golangci-lint" "$@"
