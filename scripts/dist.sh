#!/bin/sh
# Builds one system's archive into dist/. It runs on Linux.
# Usage: scripts/dist.sh linux|windows
set -eu
cd "$(dirname "$0")/.."
system=${1:-}
case "$system" in
linux) arch=$(go env GOARCH) ;;
windows) arch=amd64 ;;
*)
	echo "Usage: scripts/dist.sh linux|windows" >&2
	exit 2
	;;
esac
version=$(sed -n 's/^const Number = "\(.*\)"$/\1/p' internal/version/version.go)
name="ictus-$version-$system-$arch"
mingw=x86_64-w64-mingw32
work=$(mktemp -d)
stage="$work/$name"
# Go links a resource that lies in the program's folder. .gitignore lists these.
trap 'rm -rf "$work" cmd/*/resource_windows_amd64.syso' EXIT
trap 'exit 1' INT TERM
mkdir -p "$stage" dist

target() { GOOS=$system GOARCH=$arch "$@"; }

# programs takes the window's linker flags.
programs() {
	target env CGO_ENABLED=1 go build -ldflags "-s -w $1" -o "$stage/" ./cmd/ictus
	target env CGO_ENABLED=0 go build -ldflags "-s -w" -o "$stage/" ./cmd/ictus-batch
}

# resource takes a program and its description.
resource() {
	sed "s/@NUMBERS@/$(echo "${version%%-*}" | tr . ,),0/; s/@VERSION@/$version/; s/@PROGRAM@/$1/; s/@DESCRIPTION@/$2/
		s/@COPYRIGHT@/$(grep -m 1 '^Copyright' LICENSE)/" scripts/packaging/ictus.rc >"$work/$1.rc"
	$mingw-windres -I "$work" -I scripts/packaging -O coff -o "cmd/$1/resource_windows_amd64.syso" "$work/$1.rc"
}

notice() {
	printf '\n======== %s\n\n' "$1"
	cat "$2"
}

# credits prints the terms of everything that is built into the programs.
credits() {
	echo "Ictus $version contains the work of others, under the terms below."
	printf '\n======== The template brain\n'
	sed '1,/^## Credit and licence/d' assets/README.md
	# Debian's Go keeps its licence with its documents.
	for file in "$(go env GOROOT)/LICENSE" /usr/share/doc/golang-*-go/copyright; do [ -f "$file" ] && break; done
	notice "Go $(go env GOVERSION)" "$file"
	target env CGO_ENABLED=1 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/... >"$work/modules"
	sort -u "$work/modules" | while read -r module release dir; do
		find "$dir" \( -name testdata -o -name vendor \) -prune -o -type f ! -name '*.go' \
			\( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'ofl*' \) -print | sort >"$work/files"
		if [ ! -s "$work/files" ]; then
			echo "$module has no licence file: find its terms before shipping it." >&2
			exit 1
		fi
		while read -r file; do notice "$module $release: ${file#"$dir"/}" "$file"; done <"$work/files"
	done
	if [ "$system" = windows ]; then
		notice "The MinGW-w64 runtime" /usr/share/doc/mingw-w64-common/copyright
	fi
}

credits >"$stage/CREDITS.txt"
cp LICENSE "$stage/LICENSE.txt"
find . -maxdepth 1 \( -name docs -o -name '*.md' \) -exec cp -R {} "$stage" \;

if [ "$system" = linux ]; then
	programs ""
	mkdir "$stage/share"
	cp scripts/packaging/org.ictus.Ictus.* "$stage/share"
	cp assets/icon.png "$stage/share/org.ictus.Ictus.png"
	cp scripts/packaging/install.sh "$stage"
	archive="$name.tar.gz"
	tar -C "$work" --owner=0 --group=0 --sort=name -czf "$work/$archive" "$name"
else
	go run ./assets/internal/ico >"$work/ictus.ico"
	resource ictus Ictus
	resource ictus-batch "Ictus with no window"
	# On Linux, -trimpath would have Fyne's C code compiled a second time.
	export CC=$mingw-gcc GOFLAGS="$(go env GOFLAGS) -trimpath"
	programs "-H=windowsgui -extldflags=-static"
	if $mingw-objdump -p "$stage"/*.exe | grep -i 'DLL Name: lib'; then
		echo "Windows does not have that library: link it statically." >&2
		exit 1
	fi
	archive="$name.zip"
	(cd "$work" && zip -q -r -X "$archive" "$name")
fi
mv "$work/$archive" dist/
(cd dist && sha256sum "$archive" >"$archive.sha256")
echo "Wrote $PWD/dist/$archive"
