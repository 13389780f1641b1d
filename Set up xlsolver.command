#!/bin/sh
# Double-click this on a Mac. It needs no administrator rights, and is safe to repeat.
cd "${0%/*}" || exit 1
env="$HOME/.xlsolver/env"

for name in python3.14 python3.13 python3.12 python3.11 python3 ""; do
    if [ -z "$name" ]; then
        echo "xlsolver needs Python 3.11 or newer, and this computer does not have it."
        echo "Install Python from www.python.org/downloads, then double-click this file again."
        exit 1
    fi
    "$name" -c "import sys; sys.exit(sys.version_info < (3, 11))" 2>/dev/null && break
done

echo "Installing xlsolver. This takes a few minutes, and needs the internet."
if "$name" -m venv "$env" &&
    "$env/bin/python" -m pip install --quiet --upgrade . &&
    "$env/bin/python" -m xlsolver setup --open; then
    echo "Done."
else
    echo "Set-up did not finish. The lines above say why. Close Excel and try again."
    exit 1
fi
