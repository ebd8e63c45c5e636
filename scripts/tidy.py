"""Runs clang-tidy on the project's own sources: in parallel, and once each."""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any


def one_command_per_source(build: Path) -> dict[Path, Any]:
    """Vector sources are compiled once per instruction set, and generated ones are ParaView's."""
    commands = json.loads((build / "compile_commands.json").read_text())
    by_source = {Path(command["file"]).resolve(): command for command in commands}
    return {source: command for source, command in by_source.items() if build not in source.parents}


def is_clean(source: Path, database: str) -> bool:
    result = subprocess.run(
        ["clang-tidy", "--quiet", "--warnings-as-errors=*", "-p", database, str(source)],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        print(result.stdout, flush=True)
    return result.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured build folder")
    commands = one_command_per_source(parser.parse_args().build.resolve())
    # The C++ files take ten times as long, so they start first.
    sources = sorted(commands, key=lambda source: source.suffix == ".c")
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(os.cpu_count()) as pool:
        (Path(database) / "compile_commands.json").write_text(json.dumps(list(commands.values())))
        clean = list(pool.map(lambda source: is_clean(source, database), sources))
    print(f"{sum(clean)} of {len(clean)} sources are clean")
    sys.exit(0 if all(clean) else 1)


if __name__ == "__main__":
    main()
