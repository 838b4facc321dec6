#!/bin/sh
# Installs or upgrades lmdesk for this user alone.
set -eu

here=$(dirname "$(readlink -f "$0")")
# Not under share/lmdesk, which holds the user's data.
target=$HOME/.local/lib/lmdesk
command=$HOME/.local/bin/lmdesk
share=${XDG_DATA_HOME:-$HOME/.local/share}

if [ -e "$command" ] && [ "$(readlink "$command")" != "$target/lmdesk" ]; then
    echo "$command is another installation's; remove it first." >&2
    exit 1
fi

# Copied aside first, so that a full disk leaves the old version working.
mkdir -p "$HOME/.local/lib" "$HOME/.local/bin" "$share"
staged=$(mktemp -d "$target.XXXXXX")
trap 'rm -rf "$staged"' EXIT
cp -RP "$here/." "$staged"
if [ -e "$target/uninstall.sh" ]; then
    sh "$target/uninstall.sh" >/dev/null
fi
mv -T "$staged" "$target"
ln -sf "$target/lmdesk" "$command"
cp -R "$target/share/." "$share"

# The menu may not have ~/.local/bin on its PATH. Exec is escaped as an argument, then as a value.
quoted=$(printf '%s' "$target/lmdesk" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
    grep -v '^Exec=' "$target/share/applications/lmdesk.desktop"
    printf 'Exec="%s" %%f\n' "$quoted"
} >"$share/applications/lmdesk.desktop"
if command -v update-desktop-database >/dev/null; then
    update-desktop-database -q "$share/applications" || true
fi

echo "lmdesk is installed, and in the application menu. To remove it, run $target/uninstall.sh"
case :$PATH: in
*:"$HOME/.local/bin":*) ;;
*) echo "For the command line, add $HOME/.local/bin to your PATH." ;;
esac
