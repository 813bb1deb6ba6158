"""Time MNE-Python on the work that BenchmarkPeers gives Ictus, and leave the inputs in a folder for it.

It prints a line of TSV for each workload: its name, the seconds and a note. Each workload first runs
untimed on a small input, so that no time includes imports, compilation or the start of worker processes.
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import matplotlib
import mne
import numpy as np
from matplotlib.backend_bases import KeyEvent

import inputs

PAGE_SECONDS = 10


@dataclass(frozen=True)
class Setting:
    folder: Path  # where the inputs are written
    head: Path  # the public head model
    jobs: int  # processes, where MNE-Python takes n_jobs
    small: bool


def time_pages(setting):
    """Turn and draw filtered pages of 256 channels, from an hour's recording, at 1600 x 1000. The time is one page's."""
    channels, minutes, turns = (8, 1, 2) if setting.small else (256, 60, 10)
    path = setting.folder / "hour.edf"
    inputs.write_recording(path, channels, 60, copies=minutes)
    browser = mne.io.read_raw_edf(path).plot(duration=PAGE_SECONDS, n_channels=channels, highpass=1, lowpass=120, show=False)
    browser.set_size_inches(1600 / browser.dpi, 1000 / browser.dpi)
    draws = []
    browser.canvas.mpl_connect("draw_event", draws.append)
    next_page = KeyEvent("key_press_event", browser.canvas, "shift+right")

    began = time.perf_counter()
    for _ in range(turns):
        browser.canvas.callbacks.process(next_page.name, next_page)
    elapsed = time.perf_counter() - began

    if len(draws) < turns or abs(browser.mne.t_start - turns * PAGE_SECONDS) > 0.1:
        sys.exit("MNE-Python's browser did not turn and draw every page, so its time means nothing.")
    return elapsed / turns, "Matplotlib browser"


def time_morlet(setting):
    """Read a minute of 128 channels and find its power at 60 frequencies, 32 times a second."""
    channels, seconds = (4, 8) if setting.small else (128, 60)
    path = setting.folder / "minute.edf"
    inputs.write_recording(path, channels, seconds)

    began = time.perf_counter()
    one_epoch = mne.io.read_raw_edf(path).get_data()[np.newaxis]
    mne.time_frequency.tfr_array_morlet(
        one_epoch,
        sfreq=inputs.RATE_HZ,
        freqs=np.geomspace(4, 250, 60),
        n_cycles=7,
        zero_mean=True,
        decim=inputs.RATE_HZ // 32,
        output="power",
        n_jobs=setting.jobs,
    )
    return time.perf_counter() - began, f"n_jobs={setting.jobs}"


def amari_index(gain):
    """Return how far a matrix is from a scaled permutation: 0 where it is one, and at most 1."""
    size = abs(gain)
    excess = [np.sum(size / size.max(axis=axis, keepdims=True)) - len(size) for axis in (0, 1)]
    return np.mean(excess) / (size.size - len(size))


def time_ica(method, setting):
    """Read 5 minutes of 128 channels and separate them at full rank. ICA has no n_jobs: its threads are those of BLAS."""
    channels, seconds = (4, 10) if setting.small else (128, 300)
    path = setting.folder / "ica.edf"
    mixing = inputs.write_recording(path, channels, seconds)
    np.savetxt(setting.folder / "ica-mixing.tsv", mixing, delimiter="\t")

    began = time.perf_counter()
    ica = mne.preprocessing.ICA(channels, method=method, random_state=0, max_iter="auto")
    ica.fit(mne.io.read_raw_edf(path, preload=True))
    elapsed = time.perf_counter() - began

    return elapsed, f"Amari {amari_index(ica.unmixing_matrix_ @ ica.pca_components_ @ mixing):.4f}"


def time_lead_field(setting):
    """Solve a BEM of three surfaces of 2,562 vertices, and find the lead field of 9,837 sources at 64 scalp electrodes."""
    shutil.copytree(setting.head, setting.folder / "subject" / "bem", dirs_exist_ok=True, copy_function=shutil.copyfile)
    scalp = np.genfromtxt(setting.head / "scalp.tsv", names=True, dtype=None, encoding="utf-8")
    electrodes_m = {str(name): np.array([x, y, z]) / 1000 for name, x, y, z in scalp}
    sources_m = np.loadtxt(setting.head / ("sources.tsv" if setting.small else "grid.tsv"), skiprows=1) / 1000
    # Reading and checking the surfaces is left out of the time, in MNE-Python's favour.
    surfaces = mne.make_bem_model(
        "subject", ico=2 if setting.small else None, conductivity=(0.33, 0.33 / 40, 0.33), subjects_dir=setting.folder
    )

    began = time.perf_counter()
    solution = mne.make_bem_solution(surfaces)
    info = mne.create_info(list(electrodes_m), sfreq=1000, ch_types="eeg")
    info.set_montage(mne.channels.make_dig_montage(ch_pos=electrodes_m, coord_frame="head"))
    upward = np.broadcast_to([0.0, 0.0, 1.0], sources_m.shape).copy()
    space = mne.setup_volume_source_space(pos={"rr": sources_m, "nn": upward})
    forward = mne.make_forward_solution(info, trans=None, src=space, bem=solution, meg=False, n_jobs=setting.jobs)
    return time.perf_counter() - began, f"{forward['nsource']} sources, n_jobs={setting.jobs}"


# The names are those of BenchmarkPeers's parts.
WORKLOADS = {
    "page": time_pages,
    "timefreq": time_morlet,
    "infomax": partial(time_ica, "infomax"),
    "fastica": partial(time_ica, "fastica"),
    "forward": time_lead_field,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to leave the inputs, which take 2 GB")
    parser.add_argument("--head", type=Path, required=True, help="the folder head of the public test data")
    parser.add_argument("--only", choices=WORKLOADS, action="append", help="run this workload alone; may be repeated")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="MNE-Python's n_jobs; one for each core by default")
    parser.add_argument("--trial", action="store_true", help="only try the small inputs, and print no times")
    options = parser.parse_args()
    names = options.only or list(WORKLOADS)
    if "forward" in names and not (options.head / "grid.tsv").exists():
        parser.error(f"the public head model is not in {options.head}: gather it, or choose other workloads with --only")

    matplotlib.use("Agg")
    mne.set_log_level("ERROR")
    mne.viz.set_browser_backend("matplotlib")
    print(f"MNE-Python {mne.__version__}, NumPy {np.__version__}, n_jobs={options.jobs}", file=sys.stderr)
    options.folder.mkdir(parents=True, exist_ok=True)
    setting = Setting(options.folder, options.head, options.jobs, small=False)
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            _, note = WORKLOADS[name](replace(setting, folder=Path(scratch), small=True))
        if options.trial:
            print(f"{name} works: {note}", file=sys.stderr)
            continue
        seconds, note = WORKLOADS[name](setting)
        print(name, f"{seconds:.3f}", note, sep="\t", flush=True)


if __name__ == "__main__":
    main()
