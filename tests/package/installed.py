"""Installations, in places other than the one they were made for."""
import re

from programs import CACHE, run

CMAKE = CACHE["CMAKE_COMMAND"]


def install_and_move(build, folder):
    run(CMAKE, "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def search_paths(binary):
    """Where a binary looks for libraries, other than the system's folders."""
    entries = re.findall(r"R(?:UN)?PATH.*\[(.*)\]", run("readelf", "--dynamic", binary))
    return [path for entry in entries for path in entry.split(":")]
