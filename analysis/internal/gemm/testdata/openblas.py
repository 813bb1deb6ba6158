"""Print the least seconds that OpenBLAS takes for one job, and its kernel's name.

    openblas.py THREADS KIND M N K

KIND is lu, or s or d (the precision) followed by n or t (whether A is transposed).
With one thread the time is the processor's. openblas_test.go calls this.
"""
import ctypes
import sys
import time

import numpy as np
from scipy.linalg import blas, lapack

threads, kind, m, n, k = int(sys.argv[1]), sys.argv[2], *map(int, sys.argv[3:])
loaded = [line.split()[-1] for line in open("/proc/self/maps") if "/libopenblas" in line]
if not loaded:
    sys.exit("SciPy does not use OpenBLAS here")
library = ctypes.CDLL(loaded[0])
library.openblas_get_corename.restype = ctypes.c_char_p
library.openblas_set_num_threads(threads)


def matrix(rows, cols):
    """Row-major and aligned to a cache line, as the transpose that Fortran sees."""
    dtype = np.dtype("f4" if kind[0] == "s" else "f8")
    raw = np.empty(rows * cols + 16, dtype)
    data = raw[-raw.ctypes.data % 64 // dtype.itemsize:][:rows * cols]
    data[:] = np.random.default_rng(rows).uniform(-1, 1, rows * cols)
    return data.reshape(rows, cols).T


c = matrix(m, n)
if kind == "lu":
    source = c.copy("F")

    def job():
        np.copyto(c, source)
        lapack.dgetrf(c, 1)
else:
    transposed = int(kind[1] == "t")
    a, b = matrix(k, m) if transposed else matrix(m, k), matrix(k, n)
    gemm = blas.sgemm if kind[0] == "s" else blas.dgemm

    def job():
        gemm(1.0, b, a, 1.0, c, 0, transposed, 1)

clock = time.thread_time if threads == 1 else time.perf_counter
batch, times = max(1, 10**8 // (m * n * k)), []
while len(times) < 3 or sum(times) < 0.3:
    start = clock()
    for _ in range(batch):
        job()
    times.append(clock() - start)
print(min(times) / batch, library.openblas_get_corename().decode())
