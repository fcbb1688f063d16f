#!/bin/sh
# Puts this folder's demivox in your applications menu. With --remove, takes it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
entry=${XDG_DATA_HOME:-$HOME/.local/share}/applications/demivox.desktop
if [ "${1:-}" = --remove ]; then
    rm -f "$entry"
    exit
fi
mkdir -p "$(dirname "$entry")"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/demivox.desktop"
    printf 'Exec="%s/demivox"\nIcon=%s/demivox.svg\n' "$here" "$here"
} >"$entry"
echo "demivox is in your applications menu."
