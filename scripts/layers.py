"""Checks that the sources depend on each other only in the directions that the layers allow.

The rules hold both for includes and for calls, since a shared header can hide a circle of calls.
docs/architecture.md describes the layers.
"""
import argparse
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Optional

# Every other folder of core/src is a feature. Two folders of one height are independent.
HEIGHTS = {"base": 0, "geometry": 1, "domain": 2, "halo": 3, "stencil": 4, "sample": 4,
           "filters": 6, "readers": 7}
FEATURE_HEIGHT = 5

INCLUDE = re.compile(r'(?m)^\s*#\s*include\s*[<"]([^>"]+)[>"]')
PARAVIEW_HEADER = re.compile(r"vtk|pq[A-Z]|Q[A-Zt]")
COMMENT_OR_LITERAL = re.compile(r"""(?s)/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""")
# clang-format starts a definition, and puts its closing brace, in the first column.
FUNCTION = re.compile(r"(?ms)^(\w[^;{}()#]*?)\b(\w+)\([^;{}]*\) \{$(.*?)^\}")


class Dependency(NamedTuple):
    user: Path
    used: Path
    how: str  # such as "includes base/memory.h"
    is_public: bool  # a call of a function that a public header declares


def sources(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix in (".c", ".h", ".cxx"))


def functions(path: Path) -> list[tuple[str, str, str]]:
    """The return type, name and body of each function that a file defines."""
    return FUNCTION.findall(COMMENT_OR_LITERAL.sub(" ", path.read_text()))


def included_from(core: Path, path: Path) -> Iterator[Path]:
    """The private headers of the core that a file includes."""
    for name in INCLUDE.findall(path.read_text()):
        found = [folder / name for folder in (path.parent, core) if (folder / name).is_file()]
        if found and core in found[0].resolve().parents:
            yield found[0].resolve()


def includes(core: Path) -> Iterator[Dependency]:
    for path in sources(core):
        for header in included_from(core, path):
            yield Dependency(path, header, f"includes {header.relative_to(core)}", False)


def calls(core: Path, public_names: set[str]) -> Iterator[Dependency]:
    defined = {path: functions(path) for path in sources(core)}
    homes = {name: path for path in defined for kind, name, _ in defined[path]
             if path.suffix == ".c" and name.startswith("uslip_") and "static" not in kind}
    for path in defined:
        names = {name for *_, body in defined[path] for name in re.findall(r"\w+", body)}
        for name in sorted(names & homes.keys()):
            how = f"calls {name} of {homes[name].relative_to(core)}"
            yield Dependency(path, homes[name], how, name in public_names)


def fault_of(dependency: Dependency) -> Optional[str]:
    user, used = dependency.user.parent.name, dependency.used.parent.name
    rise = HEIGHTS.get(used, FEATURE_HEIGHT) - HEIGHTS.get(user, FEATURE_HEIGHT)
    if rise > 0:
        return f"{used} is above {user}"
    if rise == 0 and user != used and not dependency.is_public:
        return f"{user} may use {used} only through public headers"
    return None


def circles(core: Path, found: list[Dependency]) -> Iterator[str]:
    """A source and the header of the same name count as one unit."""
    uses: dict[Path, dict[Path, Dependency]] = {}
    for dependency in found:
        user, used = dependency.user.with_suffix(""), dependency.used.with_suffix("")
        if user != used:
            uses.setdefault(user, {}).setdefault(used, dependency)
    while True:
        try:
            graphlib.TopologicalSorter(uses).prepare()
            return
        except graphlib.CycleError as error:
            units = error.args[1][::-1]
        # Taking this circle out lets the next one show.
        steps = [uses[user].pop(used) for user, used in zip(units, units[1:])]
        yield "A circle:" + "".join(f"\n  {s.user.relative_to(core)} {s.how}" for s in steps)


def faults(root: Path) -> Iterator[str]:
    core, public = root / "core/src", sources(root / "core/include")
    for path in sources(root / "core"):
        for name in filter(PARAVIEW_HEADER.match, INCLUDE.findall(path.read_text())):
            yield f"{path.relative_to(root)} includes {name}, but the core must not need ParaView"
    for path in public + sources(root / "plugin"):
        for header in included_from(core, path):
            yield f"{path.relative_to(root)} includes {header.relative_to(core)}, which is private"
    public_names = {name for path in public for name in re.findall(r"(\w+)\(", path.read_text())}
    for found in (list(includes(core)), list(calls(core, public_names))):
        for dependency in found:
            if fault := fault_of(dependency):
                yield f"{dependency.user.relative_to(root)} {dependency.how}, but {fault}"
        yield from circles(core, found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, nargs="?", default=Path(__file__).parent.parent,
                        help="the top of the sources; by default, this checkout")
    found = list(faults(parser.parse_args().root.resolve()))
    for fault in found:
        print(fault)
    sys.exit(1 if found else 0)


if __name__ == "__main__":
    main()
