"""For tests that run other programs as a user would: ParaView's, the examples, CMake."""
import contextlib
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ["USLIP_BUILD_DIR"])
# The build's settings by name, such as USLIP_PVPYTHON.
CACHE = dict(re.findall(r"(?m)^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text()))
PVPYTHON = [CACHE.get("USLIP_PVPYTHON"), "--dr"]
XVFB = "Xvfb -displayfd 1 -nolisten tcp -screen 0 1600x1200x24 -noreset".split()


def environment(**changes):
    """Ours, with some variables set, or removed where the value is None."""
    # pvpython starts MPI, whose variables would make a child take itself for part of our job.
    ours = {name: value for name, value in os.environ.items()
            if not name.startswith(("OMPI_", "ORTE_", "PMIX_"))}
    merged = {**ours, **changes}
    return {name: str(value) for name, value in merged.items() if value is not None}


def run(*command, cwd=None, succeeds=True, **variables):
    """Returns all that the command prints. It must succeed, or fail, as stated."""
    result = subprocess.run(
        [str(word) for word in command], cwd=cwd, env=environment(**variables), text=True,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if (result.returncode == 0) != succeeds:
        raise AssertionError(f"{command} ended with {result.returncode}:\n{result.stdout}")
    return result.stdout


def on_ranks(ranks):
    """The words that put a command under MPI."""
    return [SOURCE / "tests/paraview/on-ranks", CACHE["USLIP_MPIRUN"], ranks]


@contextlib.contextmanager
def background(*command, **options):
    """A process that lasts no longer than the block."""
    with subprocess.Popen([str(word) for word in command], text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def screen():
    """A virtual screen, as a value for DISPLAY."""
    with background(*XVFB, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield ":" + server.stdout.readline().strip()


def lasting_screen():
    """One that ends after this process. ParaView 6 still uses its screen when Python has ended."""
    lifeline, _ = os.pipe()  # the other end closes when we exit
    script = 'exec 3<&0; ("$@" & exec >&-; read -r _ <&3; kill $!) &'
    return ":" + subprocess.check_output(["sh", "-c", script, "sh", *XVFB], stdin=lifeline,
                                         stderr=subprocess.DEVNULL, text=True).strip()


def run_example(name, *arguments, cwd, launcher=PVPYTHON):
    """Returns what examples/NAME prints, which must hold no error or warning."""
    with screen() as display:
        text = run(*launcher, SOURCE / "examples" / name, *arguments, cwd=cwd, DISPLAY=display)
    if re.search(r"ERR\||WARN\||Warning|Traceback", text):
        raise AssertionError(text)
    return text


class InFolder(unittest.TestCase):
    """Gives each test an empty folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
