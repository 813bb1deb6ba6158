"""The recordings on which MNE-Python and Ictus are timed. They are seeded, so every computer gets the same."""

import numpy as np
from scipy.signal import lfilter

RATE_HZ = 1024
CONTACTS_PER_ELECTRODE = 16
LARGEST_SAMPLE = 32767


def mixed_sources(count, seconds):
    """Return signals in µV as channels x samples, and the matrix that mixed them from as many sources.

    Each source is low-passed noise whose amplitude drifts, which makes it super-Gaussian, so that
    ICA can recover it. A source is strongest on its own channel and fades along the channels.
    """
    random = np.random.default_rng(1)
    shape = (count, seconds * RATE_HZ)
    drift = lfilter([0.1], [1, -0.995], random.standard_normal(shape))
    carrier = lfilter([1], [1, -0.9], random.standard_normal(shape))
    depth = random.uniform(0.2, 0.6, (count, 1))
    sources = carrier * np.exp(depth * drift)
    sources /= np.std(sources, axis=1, keepdims=True)

    row, column = np.indices((count, count))
    leak = 0.3 * random.standard_normal((count, count)) / (1 + abs(row - column))
    mixing = 40 * (np.identity(count) + leak)
    return mixing @ sources, mixing


def edf_header(channels, seconds, range_uv):
    """Return the header of a plain EDF of depth contacts A1, A2 and so on, in records of a second."""
    names = []
    for index in range(channels):
        electrode, contact = divmod(index, CONTACTS_PER_ELECTRODE)
        names.append(chr(ord("A") + electrode) + str(contact + 1))
    text = f"{0:<8}{'X X X X':<80}{'Startdate 01-JAN-2020 X X X':<80}01.01.2010.00.00"
    text += f"{256 * (channels + 1):<8}{'':<44}{seconds:<8}{1:<8}{channels:<4}"
    text += "".join(f"{name:<16}" for name in names)
    text += f"{'':<80}" * channels  # transducers
    for value in ("uV", -range_uv, range_uv, -LARGEST_SAMPLE, LARGEST_SAMPLE):
        text += f"{value:<8}" * channels
    text += f"{'':<80}" * channels  # filters
    text += f"{RATE_HZ:<8}" * channels
    text += f"{'':<32}" * channels  # reserved
    return text.encode("ascii")


def write_recording(path, channels, seconds, copies=1):
    """Write an EDF that holds some seconds of signal so many times over, and return its mixing matrix."""
    signals, mixing = mixed_sources(channels, seconds)
    range_uv = int(np.ceil(np.max(abs(signals)))) + 1
    samples = np.rint(signals * (LARGEST_SAMPLE / range_uv)).astype("<i2")
    records = b"".join(second.tobytes() for second in np.hsplit(samples, seconds))
    with open(path, "wb") as file:
        file.write(edf_header(channels, seconds * copies, range_uv))
        for _ in range(copies):
            file.write(records)
    return mixing
