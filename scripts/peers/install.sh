#!/bin/sh
# Installs MNE-Python from conda-forge into a folder of its own, unless it is there.
# Usage: scripts/peers/install.sh FOLDER VERSION
set -eu
[ ! -x "$1/bin/python" ] || exit 0
command -v micromamba >/dev/null || {
	echo "Install micromamba, or name a Python that has MNE-Python: make bench-peers PYTHON=FILE" >&2
	exit 1
}
# MNE-Python works without Numba, but its head models are faster with it.
micromamba create --yes --quiet --prefix "$1" --override-channels --channel conda-forge \
	"mne-base=$2" joblib matplotlib-base nibabel numba scikit-learn 'libblas=*=*openblas'
