"""Timing and weighing, so that each figure can be given against a baseline from the same run."""

import subprocess
import sys
import time
from contextlib import suppress

import psutil


def seconds(work, repeats=5):
    """The best of several runs, which is the one least disturbed by the rest of the machine."""

    def once():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def in_new_process(code):
    """What the code prints, and its peak memory in MB."""
    peak = 0
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as run:
        with suppress(psutil.Error):
            watched = psutil.Process(run.pid)
            while run.poll() is None:
                # On Windows, an environment's python.exe starts the real one as its child.
                peak = max(peak, *(p.memory_info().rss for p in (watched, *watched.children())))
                time.sleep(0.02)
        printed = run.stdout.read()
    if run.returncode:
        raise RuntimeError(f"This failed:\n{code}")
    return printed, peak / 1e6


def report(what, took, baseline=None, more=""):
    against = f", {took / baseline:.2f} x the baseline's {1000 * baseline:,.2f}" if baseline else ""
    print(f"{what}: {1000 * took:,.2f} ms{against}{more and f'; {more}'}", flush=True)
