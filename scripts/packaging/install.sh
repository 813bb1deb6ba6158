#!/bin/sh
# Installs Ictus for one user, with no administrator's rights, or removes it.
# Cases and settings are never touched.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
id=org.ictus.Ictus
bin="${PREFIX:-$HOME/.local}/bin"
if [ -n "${PREFIX:-}" ]; then data="$PREFIX/share"; else data="${XDG_DATA_HOME:-$HOME/.local/share}"; fi
entry="$data/applications/$id.desktop"
icon="$data/icons/hicolor/512x512/apps/$id.png"
mime="$data/mime/packages/$id.xml"
manual="$data/doc/$id"

# Desktops that lack these tools find the files anyway.
refresh() {
	update-mime-database "$data/mime" >/dev/null 2>&1 || true
	update-desktop-database "$data/applications" >/dev/null 2>&1 || true
}

case "$*" in
"") ;;
--uninstall)
	rm -f "$bin/ictus" "$bin/ictus-batch" "$entry" "$icon" "$mime"
	rm -rf "$manual"
	refresh
	echo "Ictus is removed. Your cases and settings are kept."
	exit 0
	;;
*)
	echo "Usage: [PREFIX=/FOLDER] install.sh [--uninstall]" >&2
	exit 2
	;;
esac

case "$bin" in
/*) ;;
*)
	echo "PREFIX must start with a slash." >&2
	exit 2
	;;
esac
mkdir -p "$bin" "${entry%/*}" "${icon%/*}" "${mime%/*}" "$manual"
install -m 755 "$here/ictus" "$here/ictus-batch" "$bin"
cp "$here/share/$id.png" "$icon"
cp "$here/share/$id.xml" "$mime"
cp -R "$here/docs" "$here/LICENSE.txt" "$here/CREDITS.txt" "$manual"

# The menu does not search the shell's PATH. A desktop entry escapes its command
# twice: within the quotation marks, and as a value.
program=$(printf '%s\n' "$bin/ictus" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
while IFS= read -r line; do
	case "$line" in
	"Exec=ictus "*) printf 'Exec="%s" %s\n' "$program" "${line#Exec=ictus }" ;;
	*) printf '%s\n' "$line" ;;
	esac
done <"$here/share/$id.desktop" >"$entry"
refresh

echo "Ictus is in your applications menu, and in $bin."
case ":$PATH:" in
*":$bin:"*) ;;
*) echo "That folder is not on your PATH: add it to type ictus or ictus-batch alone." ;;
esac
if ! failure=$("$bin/ictus" --version 2>&1); then
	printf '%s\n' "The window cannot start on this system yet:" "$failure" "See $manual/docs/guide/install.md" >&2
	exit 1
fi
