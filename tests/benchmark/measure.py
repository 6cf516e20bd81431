"""Timing, and the lines of the benchmark's table."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

# A process counts its parent's memory in its own peak, so each is started from a small one.
_LAUNCH = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    target: float | None = None  # the most that it may be

    def __str__(self):
        target = (
            ""
            if self.target is None
            else f"≤ {self.target:g} {self.unit}{'' if self.value <= self.target else ' (missed)'}"
        )
        return f"| {self.name} | {float(f'{self.value:.3g}'):g} {self.unit} | {target} |"


def seconds(*jobs, repeats=5):
    """The least wall time of each job, which other work disturbs least.

    The jobs take turns, so that drift affects all alike.
    """
    times = [[] for _ in jobs]
    for _ in range(repeats):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def command(*arguments, one_core=False):
    """Run a command to its end, and give its peak memory in MB."""
    if one_core:
        arguments = ("taskset", "-c", min(os.sched_getaffinity(0)), *arguments)
    done = subprocess.run([sys.executable, "-S", "-c", _LAUNCH, *map(str, arguments)], capture_output=True, check=True)
    return int(done.stdout) / 1024
