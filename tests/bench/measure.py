"""Clocks, memory gauges and table rows. As a program, runs one workload for run.py."""
import ast
import importlib
import re
import sys
import time
from pathlib import Path

import run
from vtkmodules.vtkCommonCore import vtkSMPTools


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def best(action, repeats=5):
    """The shortest of several times. The first run warms the memory up."""
    return min(seconds(action) for _ in range(repeats))


def apply(proxy):
    """Makes a filter execute again, as Apply does."""
    proxy.GetClientSideObject().Modified()
    proxy.GetClientSideObject().Update()


def _status(key):
    return 1024 * int(re.search(key + r":\s*(\d+)", Path("/proc/self/status").read_text())[1])


def resident():
    return _status("VmRSS")


def peak_growth(action):
    """By how many bytes the resident memory rises, at its highest."""
    Path("/proc/self/clear_refs").write_text("5")
    before = resident()
    action()
    return _status("VmHWM") - before


def row(workload, case, time_taken=None, error="", comparison="", target="", met=None):
    """`met` says whether the target was met, if there is one."""
    cells = [workload, case, "" if time_taken is None else f"{time_taken:.3g} s",
             error if isinstance(error, str) else f"{error:.1e}", comparison,
             target if met is None else target + (": met" if met else ": MISSED")]
    print("| " + " | ".join(cells) + " |", file=sys.__stdout__, flush=True)


def faster_than(peer, own_time, peer_time, target):
    """The last cells of a row, for a target of being so many times faster."""
    return {"comparison": f"{peer_time / own_time:.3g} times faster than {peer}",
            "target": f"{target} or more", "met": peer_time / own_time >= target}


def cost_against(other, own_time, other_time, target):
    """The last cells of a row, for a target of costing no more than so many times as much."""
    return {"comparison": f"{own_time / other_time:.2f} times {other}",
            "target": f"{target} or less", "met": own_time / other_time <= target}


if __name__ == "__main__":
    options = run.parse(ast.literal_eval(sys.argv[3]))
    vtkSMPTools.SetBackend("STDThread")  # the stock filters use one thread unless told
    vtkSMPTools.Initialize(options.threads)
    getattr(importlib.import_module(sys.argv[1]), sys.argv[2])(options)
