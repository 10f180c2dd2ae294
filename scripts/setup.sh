# Shared by the other scripts: installs what a machine with only Rust and a C compiler lacks.
# shellcheck shell=bash

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 2

# Installs system packages, or prints the command where we lack the right to.
install_packages() {
    local command manager
    for manager in apt-get dnf apk pacman brew none; do
        command -v "$manager" >/dev/null && break
    done
    case $manager in
        apt-get) command="apt-get update -qq && apt-get install -y -qq --no-install-recommends $*" ;;
        dnf) command="dnf install -y $*" ;;
        apk) command="apk add $*" ;;
        pacman) command="pacman -S --needed --noconfirm $*" ;;
        brew) brew install "$@" >&2; return ;;
        none) echo "error: install these with your package manager, then run this again: $*" >&2; exit 2 ;;
    esac
    echo "Installing $*" >&2
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive sh -c "$command" >&2
    elif sudo -n true 2>/dev/null; then
        sudo -n sh -c "$command" >&2
    else
        printf 'error: missing: %s. Run this, then try again:\n    sudo sh -c '\''%s'\''\n' "$*" "$command" >&2
        exit 2
    fi
}

# need PROGRAM [PACKAGE...]
need() {
    command -v "$1" >/dev/null && return
    [ $# = 1 ] || shift
    install_packages "$@"
}

# GMP and MPFR are compiled from source, once.
need_build_tools() {
    need m4
    need make
}

# need_python FOLDER REQUIREMENTS: a virtual environment with the packages that the file lists.
need_python() {
    cmp -s "$2" "$1/requirements.txt" && "$1/bin/python" -c '' 2>/dev/null && return
    need python3
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv --clear "$1"
    "$1/bin/python" -m pip install --quiet --requirement "$2" >&2
    cp "$2" "$1/requirements.txt"
}
