#!/bin/sh
# Checks Go, and installs the system packages that a job lacks.
# Usage: scripts/setup.sh batch|window|test|windows|arm64|release
set -eu
cd "$(dirname "$0")/.."

fail() {
	printf '%s\n' "$@" >&2
	exit 1
}

window="gcc libc6-dev pkg-config libgl1-mesa-dev xorg-dev libxkbcommon-dev libgl1-mesa-dri"
case "${1:-}" in
batch) packages="" ;;
window) packages="$window" ;;
test) packages="$window xvfb xauth xdotool ffmpeg" ;;
windows) packages="gcc-mingw-w64-x86-64 zip" ;;
arm64) packages="qemu-user" ;;
release) packages="git zip" ;;
*) fail "Usage: scripts/setup.sh batch|window|test|windows|arm64|release" ;;
esac

check_go() {
	need=$(sed -n 's/^go //p' go.mod)
	cure="Install it from https://go.dev/dl/ (on Linux, unpack it to /usr/local/go), then run make again."
	command -v go >/dev/null || fail "Ictus needs Go $need or newer, and there is no go on the PATH." "$cure"
	# Asked within the module, Go 1.21 and later fetch the version that go.mod
	# names, unless GOTOOLCHAIN forbids it.
	have=$(go env GOVERSION | sed 's/^[^0-9]*\([0-9.]*\).*/\1/')
	oldest=$(printf '%s\n' "$need" "${have:-0}" | sort -t. -k1,1n -k2,2n -k3,3n | head -n 1)
	[ "$oldest" = "$need" ] || fail "Ictus needs Go $need or newer, and this is ${have:-an older one}." "$cure"
}

install_debian() {
	missing=""
	for package in $packages; do
		# In later releases pkg-config is a name that another package provides.
		command -v "$package" >/dev/null && continue
		dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
	done
	[ -n "$missing" ] || return 0
	sudo=""
	if [ "$(id -u)" -ne 0 ]; then
		command -v sudo >/dev/null || fail "Packages are missing, and there is no sudo. As root, run:" "  apt-get update && apt-get install$missing"
		sudo=sudo
	fi
	echo "Installing$missing"
	$sudo apt-get update -q || echo "The package lists were not all updated; trying with those at hand." >&2
	# shellcheck disable=SC2086 # a word for each package
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends $missing
}

check_other() {
	case "$(uname -s)" in
	Darwin) xcode-select -p >/dev/null 2>&1 || fail "The window needs Apple's compiler. Run: xcode-select --install" ;;
	MINGW* | MSYS*) command -v gcc >/dev/null || fail "The window needs gcc. In MSYS2, run: pacman -S mingw-w64-ucrt-x86_64-gcc" ;;
	*)
		{ command -v "${CC:-cc}" >/dev/null && pkg-config --exists gl x11 xcursor xrandr xinerama xi xxf86vm; } 2>/dev/null ||
			fail "The window needs a C compiler, pkg-config and the OpenGL and X11 headers, and this system has no apt-get." \
				"Install its equivalents of these Debian packages, then run make again:" "  $packages"
		;;
	esac
}

check_go
if [ -z "$packages" ]; then
	exit 0
elif command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
	install_debian
elif [ "$1" != window ] && [ "$1" != test ]; then
	echo "This needs your system's equivalents of these Debian packages: $packages"
else
	check_other
fi
