"""Compares USlip with exact solutions, and draws the figures of docs/validation.md.
Run with pvpython."""
import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from paraview import simple as pv

import common
from common import Array, Proxy

SCHEME_COLOURS = {"Published": "#8a8f98", "Second Order": "#1a66b3", "Fourth Order": "#d1452f"}


def length(vectors: Array) -> Array:
    return np.linalg.norm(vectors, axis=-1, keepdims=True)


def wave_sigma(b: Array) -> Array:
    """Each wave has |k|^2 = 5, so curl curl B is 5 (B - B0), and only B0 has a part across B."""
    b0 = np.array([0.3, -0.2, 1.5])
    return 5 * (b0 - b * (b @ b0)[:, np.newaxis] / length(b)**2) / length(b)


def wave_errors(geometry: str, scheme: str, cells: int) -> tuple[float, float]:
    """The largest and the root-mean-square error in Sigma, over the largest Sigma."""
    turn = {"Cartesian": (1, 1, 1), "Spherical": (1, 1, 2), "Cylindrical": (1, 2, 1)}[geometry]
    field = pv.USlipAnalyticField(Field="Wave", Geometry=geometry,
                                  Resolution=[cells * factor + 1 for factor in turn])
    slip = pv.USlip(Input=field, Scheme=scheme)
    algorithm = slip.GetClientSideObject()
    if scheme == "Published":  # it is NaN on a pole or the axis, and would say so for each grid
        algorithm.AddObserver("WarningEvent", lambda *_: None)
    algorithm.Update()
    arrays = common.arrays_of(algorithm.GetOutputDataObject(0))
    pv.Delete(slip)
    pv.Delete(field)
    exact = wave_sigma(arrays["B"])
    error = length(arrays["Sigma"] - exact) / length(exact).max()
    return np.nanmax(error), np.sqrt(np.nanmean(error**2))


def draw_convergence(sizes: list[int]) -> Figure:
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    panels = figure.subplots(1, 3, sharey=True)
    print(f"| Grid | Scheme | Largest error, n = {sizes[-1]} | Order | RMS error | Order |")
    for panel, geometry in zip(panels, ("Cartesian", "Spherical", "Cylindrical")):
        for scheme, colour in SCHEME_COLOURS.items():
            errors = np.array([wave_errors(geometry, scheme, cells) for cells in sizes])
            panel.loglog(sizes, errors[:, 0], "o-", color=colour, label=f"{scheme}, largest")
            panel.loglog(sizes, errors[:, 1], ".--", color=colour, label=f"{scheme}, RMS")
            orders = np.log2(errors[-2] / errors[-1])
            cells = " | ".join(f"{e:.1e} | {order:.1f}" for e, order in zip(errors[-1], orders))
            print(f"| {geometry} | {scheme} | {cells} |")
        panel.minorticks_off()
        panel.set(title=geometry, xlabel="Cells n", xticks=sizes, xticklabels=sizes)
        panel.grid(alpha=0.3)
    panels[0].set_ylabel(r"Error in $\Sigma$ / largest $|\Sigma|$")
    panels[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return figure


def exact_pinch(r: Array) -> dict[str, Array]:
    """The paper's closed forms, for B0 = l = 1 and C = 0.5."""
    current = np.exp(-r**2)
    b_phi = 0.5 * (1 - current) / r
    rate = 2 * r * current / (1 + b_phi**2)**1.5
    return {r"$j_z^*$": current, r"$\Sigma_\phi^*$": -rate, r"$\Sigma_z^*$": rate * b_phi}


def draw_pinch_profiles() -> Figure:
    """Along the x axis, on which e_phi is e_y."""
    figure = Figure(figsize=(11, 6), layout="constrained")
    grids = {"Cartesian": ([121, 121, 1], [-3, 3, -3, 3, 0, 1]),
             "Cylindrical": ([61, 129, 1], [0, 3, 0, 360, 0, 1])}
    for row, (geometry, (resolution, bounds)) in zip(figure.subplots(2, 3), grids.items()):
        field = pv.USlipAnalyticField(Geometry=geometry, Resolution=resolution, UseCustomBounds=1,
                                      Bounds=bounds)
        arrays = common.fetch(pv.USlip(Input=field))
        x, y, _ = arrays["Points"].T
        on_ray = np.flatnonzero((abs(y) < 1e-9) & (x > 1e-9))[:60]
        r = x[on_ray]
        computed = (arrays["CurlB"][on_ray, 2], *arrays["Sigma"][on_ray, 1:].T)
        for panel, values, (name, exact) in zip(row, computed, exact_pinch(r).items()):
            panel.plot(r, values, color=SCHEME_COLOURS["Second Order"], linewidth=3, label="USlip")
            panel.plot(r, exact, "--", color=SCHEME_COLOURS["Fourth Order"], label="Exact")
            panel.set(title=f"{name}, {geometry}", xlabel="r")
            error = abs(values - exact) / abs(exact).max()
            right = panel.twinx()
            right.semilogy(r, error, color="#b5b9c0")
            right.set(ylim=(1e-6, 1), ylabel="Error / peak" if panel is row[-1] else "")
            print(f"Z-pinch, {geometry}, {name}: largest error {error.max():.1e} of the peak")
    figure.axes[0].legend(frameon=False)
    return figure


def draw_pinch_scene() -> Proxy:
    """Cross-sections of the pinch, with helical lines through them and arrows of B and Sigma."""
    slip = pv.USlip(Input=pv.USlipAnalyticField(Geometry="Cylindrical", Resolution=[41, 65, 13],
                                                UseCustomBounds=1, Bounds=[0, 2, 0, 360, 0, 12]))
    twist = pv.Calculator(Input=slip, ResultArrayName="BPhi", Function="sqrt(B_X^2 + B_Y^2)")
    both = pv.Calculator(Input=twist, ResultArrayName="Current", Function="CurlB_Z")
    view = common.new_view(1100, 520)
    sections = (("BPhi", "Azimuthal field", 0.4), ("Current", "Axial current", 1),
                ("SigmaMagnitude", "Slippage rate", 0.8))
    angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    for index, (array, title, largest) in enumerate(sections):
        height = 1.5 + 4.5 * index
        section = pv.Slice(Input=both)
        section.SliceType.Origin, section.SliceType.Normal = [0, 0, height], [0, 0, 1]
        common.colour_map(array, 0, largest)
        common.show_flat(section, view, array)
        common.legend(view, array, title, (0.09 + 0.3 * index, 0.04), length=0.22)
        circle = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles + height - 0.1])
        probes = pv.ResampleWithDataset(SourceDataArrays=slip,
                                        DestinationMesh=common.point_source(circle * (1.3, 1.3, 1)))
        if array != "Current":
            name, colour = ("B", common.INK) if array == "BPhi" else ("Sigma", "#ffffff")
            across = pv.Calculator(Input=probes, ResultArrayName="Across",
                                   Function=f"{name}_X*iHat + {name}_Y*jHat")
            common.show_flat(common.arrows(across, "Across", 0.7), view, colour)
    seeds = common.point_source([(0.8 * np.cos(a), 0.8 * np.sin(a), 0) for a in angles[::2]])
    lines = pv.USlipFieldLinesWithCustomSource(Input=slip, SeedSource=seeds)
    common.show(pv.Tube(Input=lines, Radius=0.035), view, "#3fa7c4")
    common.look(view, position=(-20, 0.5, -12), target=(0, -0.5, 6), up=(0, 1, 0), half_height=2.9)
    return view


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("."), help="folder for the figures")
    parser.add_argument("--finest", type=int, choices=[32, 64, 128], default=128,
                        help="cells across the finest grid (default: %(default)s)")
    options = parser.parse_args()
    common.load_plugin()
    sizes = [cells for cells in (16, 32, 64, 128) if cells <= options.finest]
    common.save(draw_convergence(sizes), options.output / "convergence.png")
    common.save(draw_pinch_profiles(), options.output / "z-pinch-profiles.png")
    common.save(draw_pinch_scene(), options.output / "z-pinch.png")


if __name__ == "__main__":
    main()
