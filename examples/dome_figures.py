"""Draws the paper's kinds of figure for the sample simulation, and estimates how far a line slips.
Run with pvpython."""
import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from paraview import simple as pv

import common
import dome
from common import Array, Proxy

SLICE_HEIGHT = 0.2  # in grid units: half way up to the null
PANEL = (600, 520)


def map_view(run: dome.Dome, seeds: Proxy, array: str, title: str, size: tuple[int, int]) -> Proxy:
    view = common.new_view(*size)
    common.show_flat(seeds, view, array)
    common.legend(view, array, title, (0.25, 0.01), length=0.5)
    common.look(view, position=(0, -0.08, 9), target=(0, -0.08, 0), up=(0, 1, 0), half_height=1.25)
    return view


def draw_four_panels(run: dome.Dome, height: str) -> Proxy:
    surface, lines = common.new_view(*PANEL), common.new_view(*PANEL)
    common.show(run.plane(run.bounds[4], 1), surface, "#dcdee2", Ambient=0.6, Diffuse=0.5)
    run.show_isosurface(surface, "SigmaMagnitude")
    common.show_flat(run.squashing_map(run.bounds[4]), lines, "SLogQPerp")
    run.show_lines(lines)
    for view in (surface, lines):
        run.show_nulls(view)
        common.look(view, position=(0.85, -3.3, 1.6), target=(0, 0, 0.25))
    panels = {
        f"(a) Where the slippage rate is {dome.ISOSURFACE:g} per second": surface,
        "(b) Field lines": lines,
        f"(c) z = {height}": map_view(run, run.slice(SLICE_HEIGHT), "SigmaMagnitude",
                                      dome.RATE_TITLE, PANEL),
        f"(d) z = {height}": map_view(run, run.squashing_map(SLICE_HEIGHT), "SLogQPerp",
                                      dome.SQUASHING_TITLE, PANEL)}
    layout = pv.CreateLayout("Four panels")
    layout.SplitVertical(0, 0.5)
    first_cell = layout.SplitHorizontal(1, 0.5)
    layout.SplitHorizontal(2, 0.5)
    for cell, (caption, view) in enumerate(panels.items(), first_cell):
        common.caption(view, caption)
        layout.AssignView(cell, view)
    layout.SetSize(2 * PANEL[0], 2 * PANEL[1])
    return layout


def draw_directions(run: dome.Dome, height: str) -> Proxy:
    view = map_view(run, run.slice(SLICE_HEIGHT), "SigmaMagnitude", dome.RATE_TITLE, (700, 760))
    samples = pv.ResampleWithDataset(SourceDataArrays=run.slip,
                                     DestinationMesh=run.plane(SLICE_HEIGHT, 22, margin=0.05))
    in_plane = pv.Calculator(Input=samples, ResultArrayName="InPlane",
                             Function="Sigma_X * iHat + Sigma_Y * jHat")
    arrows = common.arrows(in_plane, "InPlane", 0.07)
    arrows.GlyphTransform.Translate = [-0.5, 0, 0]
    common.show_flat(arrows, view, "#ffffff")
    common.caption(view, f"The direction of slippage in the plane z = {height}")
    return view


def draw_line(line: dict[str, Array], megametres_per_unit: float) -> Figure:
    points = line["Points"] * megametres_per_unit
    rates = {r"$\Sigma$": line["Sigma"], r"$\Sigma_\alpha$": line["SigmaAlpha"]}
    figure = Figure(figsize=(11, 4), layout="constrained")
    side, top, curves = figure.subplots(1, 3)
    marks = np.searchsorted(line["ArcLength"], np.linspace(0, line["ArcLength"][-1], 14))
    for panel, up in ((side, 2), (top, 1)):
        panel.plot(points[:, 0], points[:, up], color=common.INK)
        for (name, rate), colour in zip(rates.items(), ("#d1452f", "#1a66b3")):
            direction = rate[marks] / np.linalg.norm(rate[marks], axis=1, keepdims=True)
            panel.quiver(*points[marks][:, [0, up]].T, *direction[:, [0, up]].T, color=colour,
                         label=f"Direction of {name}", scale=9)
        panel.set(xlabel="x (Mm)", ylabel=f"{'xyz'[up]} (Mm)")
        panel.margins(0.15)
        panel.set_aspect("equal", adjustable="datalim")
    side.legend(frameon=False)
    for (name, rate), style in zip(rates.items(), ("-", "--")):
        for axis, component in enumerate("xyz"):
            curves.plot(points[:, 2], rate[:, axis], style, color=f"C{axis}",
                        label=f"{name}, {component}")
    curves.set_yscale("symlog", linthresh=1e-7)
    curves.set(xlabel="z (Mm)", ylabel=dome.RATE_TITLE,
               yticks=[-1e-5, -1e-6, -1e-7, 0, 1e-7, 1e-6, 1e-5])
    curves.legend(ncols=2, frameon=False)
    return figure


def print_slip_distance(line: dict[str, Array], seconds: float) -> None:
    for name, array in (("v_slip", "VSlip"), ("v_alpha,slip", "VSlipAlpha")):
        print(f"|{name}| = {np.linalg.norm(line[array][-1]):.2f} m/s")
    kilometres = np.linalg.norm(line["VSlip"][-1]) * seconds / 1e3
    print(f"|r_slip| = |v_slip| dt = {kilometres:.2f} km in dt = {seconds:g} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("."), help="folder for the figures")
    parser.add_argument("--interval", type=float, default=1000, metavar="SECONDS",
                        help="dt in r_slip = v_slip dt (default: %(default)s)")
    options = parser.parse_args()
    run = dome.Dome()
    megametres_per_unit = run.metres_per_unit / 1e6
    height = f"{SLICE_HEIGHT * megametres_per_unit:g} Mm"
    line = run.trailing_line()
    common.save(draw_four_panels(run, height), options.output / "dome-panels.png")
    common.save(draw_directions(run, height), options.output / "dome-directions.png")
    common.save(draw_line(line, megametres_per_unit), options.output / "dome-line.png")
    print_slip_distance(line, options.interval)


if __name__ == "__main__":
    main()
