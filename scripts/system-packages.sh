#!/usr/bin/env bash
# Installs the system packages that are missing to run the product (`run`) or to test it as well (`test`).
# It looks for what each package gives and not for its name, so one that came another way counts.
set -euo pipefail

python=${PYTHON:-python3}
missing=()

need() {
    local packages=$1
    shift
    "$@" >/dev/null 2>&1 || missing+=("$packages")
}
has_library() { "$python" -c "import ctypes.util, sys; sys.exit(not ctypes.util.find_library('$1'))"; }
has_font() { [[ -n $(fc-list "$1") ]]; }
has_postgresql() { command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb'; }

if ! command -v "$python" >/dev/null; then
    missing+=(python3)
elif ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "PressureGuard needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.11" >&2
    exit 1
fi
need python3-venv "$python" -c 'import ensurepip'
need "libpango-1.0-0 libpangoft2-1.0-0" has_library pangoft2-1.0
need libharfbuzz-subset0 has_library harfbuzz-subset
need "fontconfig fonts-liberation" has_font "Liberation Sans"
if [[ $1 == test ]]; then
    need chromium command -v chromium chromium-browser google-chrome
    need gettext command -v xgettext
    need postgresql has_postgresql
    need redis-server command -v redis-server
fi
((${#missing[@]})) || exit 0

if ! command -v apt-get >/dev/null; then
    echo "Not found, and there is no apt here. Install your system's equivalent of: ${missing[*]}" >&2
    exit 0
fi
install="apt-get update -qq && apt-get install -y -qq --no-install-recommends ${missing[*]}"
if ((EUID == 0)); then
    as_root=()
elif sudo -n true 2>/dev/null; then
    as_root=(sudo -n)
else
    printf 'System packages are missing. Run this, then make again:\n\n    sudo sh -c "%s"\n\n' "$install" >&2
    exit 1
fi
echo "Installing ${missing[*]}..."
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive sh -c "$install"
