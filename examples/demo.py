"""Draws the slippage in the sample simulation, a null-point dome. Run with pvpython."""
import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from paraview import simple as pv

import common
import dome
from common import Proxy


def draw(run: dome.Dome) -> Proxy:
    view = common.new_view(1400, 800)
    view.Background = common.rgb("#0b0e17")
    floor = pv.Calculator(Input=run.slice(run.bounds[4] + 1e-4), ResultArrayName="Bz",
                          Function="B_Z")
    common.colour_map("Bz", -2, 2, ("#05060a", "#121624", "#39415a"))
    common.show_flat(floor, view, "Bz")
    run.show_lines(view)
    run.show_isosurface(view, "#a9d8ff", opacity=0.22)
    run.show_nulls(view)
    common.legend(view, "SigmaMagnitude", dome.RATE_TITLE, (0.35, 0.035), length=0.3, font_size=20,
                  ink="#e8eaf0")
    common.look(view, position=(0.55, -2.15, 0.78), target=(0, 0, 0.29))
    return view


def print_slip(run: dome.Dome) -> None:
    line = run.trailing_line()
    foot = ", ".join(f"{x:.2f}" for x in line["Points"][0] * run.metres_per_unit / 1e6)
    velocity = line["VSlip"][-1]
    components = ", ".join(f"{v:.2f}" for v in velocity)
    print(f"The open line from ({foot}) Mm up to z = 5 Mm, at t = {run.seconds:.0f} s:")
    print(f"  v_slip = ({components}) m/s, |v_slip| = {np.linalg.norm(velocity):.2f} m/s")


def open_in_gui(view: Proxy) -> None:
    program = shutil.which("paraview", path=Path(sys.executable).parent) or "paraview"
    pv.AssignViewToLayout(view)
    with tempfile.TemporaryDirectory() as folder:
        pv.SaveState(f"{folder}/demo.pvsm")
        pv.Delete(view)
        sys.exit(subprocess.call([program, f"--state={folder}/demo.pvsm"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("demo.png"), metavar="PICTURE",
                        help="(default: %(default)s)")
    parser.add_argument("--gui", action="store_true", help="open the scene in ParaView instead")
    options = parser.parse_args()
    run = dome.Dome()
    view = draw(run)
    print_slip(run)
    if options.gui:
        open_in_gui(view)
    else:
        common.save(view, options.output)


if __name__ == "__main__":
    main()
