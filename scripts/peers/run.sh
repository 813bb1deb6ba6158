#!/bin/sh
# Times MNE-Python at its fastest on this processor, and writes the times to FOLDER/mne.tsv.
# Usage: scripts/peers/run.sh PYTHON FOLDER [OPTION of time_mne.py]...
set -eu
python=$1
folder=$2
shift 2

"$python" -c 'import joblib, matplotlib, mne, nibabel, sklearn' || {
	echo "$python needs MNE-Python, Matplotlib, joblib, NiBabel and scikit-learn." >&2
	exit 1
}
# OpenBLAS falls back on a slow kernel where it does not know the processor's model.
if grep -qsw avx512f /proc/cpuinfo; then
	export OPENBLAS_CORETYPE=SkylakeX
elif grep -qsw avx2 /proc/cpuinfo; then
	export OPENBLAS_CORETYPE=Haswell
fi
unset OPENBLAS_NUM_THREADS OMP_NUM_THREADS
echo "OpenBLAS kernel: ${OPENBLAS_CORETYPE:-its own choice}"

mkdir -p "$folder"
"$python" -B "$(dirname "$0")/time_mne.py" "$folder" "$@" >"$folder/mne.tsv"
cat "$folder/mne.tsv"
