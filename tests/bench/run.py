"""Prints the benchmark's table. scripts/benchmark sets up what this needs."""
import argparse
import subprocess
import sys
from pathlib import Path

import programs

# Workload NAME is the function NAME(options) of a module here.
WORKLOADS = {
    "grid": "grid",
    "shell": "grid",
    "sizes": "grid",
    "lines": "lines_and_maps",
    "map": "lines_and_maps",
    "shell_map": "lines_and_maps",
    "curvilinear_map": "lines_and_maps",
    "gong": "gong",
    "seeds": "lines_and_maps",
    "overview": "overview",
    "numpy_grid": "from_numpy",
    "numpy_map": "from_numpy",
    "plugin_grid": "python_plugin",
    "plugin_map": "python_plugin",
    "blocks": "pieces",
    "ranks": "pieces",
    "series": "series",
    "pfss": "pfss",
    "nulls": "pfss",
    "staggered": "staggered",
}


def parse(arguments):
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD")
    parser.add_argument("--ufit", type=lambda text: Path(text).resolve())
    parser.add_argument("--fastqsl", type=lambda text: Path(text).resolve())
    parser.add_argument("--python", default="python3")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--list", action="store_true")
    options = parser.parse_args(arguments)
    if unknown := set(options.workloads) - set(WORKLOADS):
        parser.error(f"no workload {', '.join(unknown)}; choose from {', '.join(WORKLOADS)}")
    return options


def main():
    options = parse(sys.argv[1:])
    if options.list:
        print("\n".join(WORKLOADS))
        return
    print("| Workload | Case | Time | Error | Comparison | Target |\n|---|---|---|---|---|---|",
          flush=True)
    # Each gets a process of its own, so that none inherits another's warm memory.
    for name in options.workloads or WORKLOADS:
        subprocess.run([*programs.PVPYTHON, Path(__file__).with_name("measure.py"), WORKLOADS[name],
                        name, repr(sys.argv[1:])],
                       env=programs.environment(OMP_NUM_THREADS=options.threads), check=True)


if __name__ == "__main__":
    main()
