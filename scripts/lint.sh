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
exec "$(dirname "$0")/tool.sh" "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version" "$@"
