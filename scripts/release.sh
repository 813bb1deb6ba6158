#!/bin/sh
# Holds the project to what it has released, as kept in testdata/release.
# Usage: scripts/release.sh check         fails where the exported Go API breaks the release's
#        scripts/release.sh keep COMMIT   records that commit's API, commands, flags and columns
set -eu
cd "$(dirname "$0")/.."
root=$PWD
api="$root/testdata/release/api.zip"

# The kept file's format belongs to this version, so keep the release again after changing it.
apidiff() {
	"$root/scripts/tool.sh" golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f "$@"
}

check() {
	# apidiff succeeds whatever it finds, so its report decides.
	report=$(apidiff -m -incompatible "$api" ictus 2>"$work/log") || {
		cat "$work/log" >&2
		exit 1
	}
	if [ -n "$report" ]; then
		printf 'These changes break programs that use the release:\n%s\n' "$report" >&2
		exit 1
	fi
	echo "The exported API is compatible with the release's."
}

keep_api() (
	cd "$work"
	apidiff -h 2>/dev/null || true # builds the tool, before the flags below can apply to it
	# -trimpath keeps this computer's folders out of the file. The rest only saves time:
	# the tag ci is Fyne's for a build with no C code.
	export CGO_ENABLED=0 GOFLAGS="-trimpath -buildvcs=false -tags=ci -gcflags=all=-N"
	apidiff -m -w api.zip ictus
	zip -q -d api.zip '*/internal/*' '*/internal.x' 'ictus/cmd/*'
	mv api.zip "$api"
)

keep_commands() {
	(cd "$work" && CGO_ENABLED=0 go build -buildvcs=false -o ictus-batch ./cmd/ictus-batch)
	go test -count=1 ./cmd/ictus-batch -run Release -keep "$work/ictus-batch"
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
case "${1:-} $#" in
"check 1") check ;;
"keep 2")
	git archive -o "$work/source.tar" "$2"
	tar -x -f "$work/source.tar" -C "$work"
	keep_api
	keep_commands
	;;
*)
	echo "Usage: scripts/release.sh check | keep COMMIT" >&2
	exit 2
	;;
esac
