"""An animation that follows the same field lines as they slip, in the dome run.

One foot of each line is carried by the photospheric flow. In an ideal plasma the other foot would
move with the flow too; a marker shows where it would then be, and the gap is the slip. In this run
the floor slides under the dome, which it barely drags along, so the feet pass under the null and
the lines swing round to the other side.

    pvpython examples/slipping_lines.py
"""
import argparse
from pathlib import Path

import numpy as np
from paraview import simple as pv

import common
from common import Array, Proxy

RUN = [str(common.SAMPLE_DATA / "dome/0000.sdf")]
PERIODIC = {"PeriodicX": 1, "PeriodicY": 1}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--frames", type=int, default=21)
    parser.add_argument("--output", type=Path, default=Path("slipping-lines"),
                        help="the folder for the frames")
    return parser.parse_args()


def ring(x: float, radius: float, count: int) -> Array:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False) + 0.1
    return np.column_stack([x + radius * np.cos(angles), radius * np.sin(angles), 0 * angles])


def far_feet(field: Proxy, feet: Proxy, time: float) -> tuple[Array, Array]:
    """The other end of the line from each foot, and whether it is on the photosphere."""
    traced = pv.USlipFieldLineMap(Input=field, SeedSource=feet, ComputeSquashingFactor=0)
    values = common.fetch(traced, time)
    pv.Delete(traced)
    ends = np.stack([values["BackwardFoot"], values["ForwardFoot"]])
    distances = np.linalg.norm(ends - values["Points"], axis=-1)
    return ends[distances.argmax(axis=0), np.arange(ends.shape[1])], values["Connectivity"] == 0


def markers(points: Proxy, size: float) -> Proxy:
    return pv.Glyph(Input=points, GlyphType="Sphere", GlyphMode="All Points", ScaleFactor=size,
                    ScaleArray=["POINTS", "No scale array"])


def draw(flow: Proxy, slip: Proxy, feet: Proxy, ideal: Proxy) -> Proxy:
    view = common.new_view(1100, 720)
    floor = pv.Calculator(Input=pv.ExtractSubset(Input=flow, VOI=[0, 56, 0, 48, 0, 0]),
                          ResultArrayName="Bz", Function="B_Z")
    lines = pv.USlipFieldLinesWithCustomSource(Input=slip, SeedSource=feet)
    common.colour_map("Bz", -8, 1, ("#8b909a", "#e6e7e8"))
    common.colour_map("SigmaMagnitude", 1e-4, 0.1, log=True)
    common.show_flat(floor, view, "Bz")
    common.show(pv.Tube(Input=lines, Radius=0.005), view, "SigmaMagnitude")
    common.show(markers(feet, 0.025), view, common.INK)
    common.show(markers(ideal, 0.025), view, "#1a6fd4")
    common.show(markers(pv.USlipNullPoints(Input=slip), 0.04), view, common.NULL_GREEN)
    common.legend(view, "SigmaMagnitude", "Slippage rate", (0.66, 0.05))
    common.caption(view, "Black: feet carried by the flow.  Blue: where the other feet would be "
                         "without slip.  Green: the null.")
    common.look(view, (0.35, -1.9, 1.25), (0, 0, 0.05))
    return view


def main() -> None:
    options = parse()
    common.load_plugin()
    # Slippage is best from the cell centres, but the flow on the true floor is on the nodes.
    run = pv.Lare3dReader(FileNames=RUN)
    flow = pv.Lare3dReader(FileNames=RUN, Mesh="Nodes")
    # The run has three snapshots. Frames between them get a field that is linear in time.
    slip = pv.USlip(Input=pv.TemporalInterpolator(Input=run), Resistivity=0.002, **PERIODIC)
    times = np.linspace(run.TimestepValues[0], run.TimestepValues[-1], options.frames)

    def carried(seeds: Array) -> Proxy:
        return pv.USlipAdvectFootpoints(Input=flow, SeedSource=common.point_source(seeds),
                                        **PERIODIC)

    feet = carried(ring(-0.14, 0.07, 20))
    ideal = carried(far_feet(slip, feet, times[0])[0])
    view = draw(flow, slip, feet, ideal)
    for frame, time in enumerate(times):
        actual, closed = far_feet(slip, feet, time)
        gaps = np.linalg.norm((actual - common.fetch(ideal, time)["Points"])[closed, :2], axis=-1)
        print(f"t = {time:.2f}: {closed.sum()} of {len(closed)} lines are closed, and their far "
              f"feet have slipped by up to {gaps.max(initial=0):.3f}")
        view.ViewTime = time
        common.save(view, options.output / f"frame{frame:04}.png")


if __name__ == "__main__":
    main()
