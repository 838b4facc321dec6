#!/bin/sh
# Removes what install.sh installed. Indexes and settings stay.
set -eu

target=$HOME/.local/lib/lmdesk
command=$HOME/.local/bin/lmdesk
share=${XDG_DATA_HOME:-$HOME/.local/share}

if [ ! -e "$target/uninstall.sh" ]; then
    echo "lmdesk is not installed in $target." >&2
    exit 1
fi

(cd "$target/share" && find . -type f) | while IFS= read -r file; do
    rm -f "$share/$file"
done
if [ "$(readlink "$command")" = "$target/lmdesk" ]; then
    rm "$command"
fi
rm -rf "$target"
if command -v update-desktop-database >/dev/null; then
    update-desktop-database -q "$share/applications" || true
fi

echo "lmdesk is removed. Your indexes and settings are still in ${LMDESK_HOME:-$share/lmdesk}."
