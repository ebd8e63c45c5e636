"""Draws the slippage in the sample simulation with PyVista. Run with plain Python."""
import argparse
from pathlib import Path

import numpy as np
import pyvista
from matplotlib.colors import LinearSegmentedColormap

import uslip

SNAPSHOT = Path(__file__).resolve().parent.parent / "sample_data/dome/0002.sdf"
RATE_COLOURS = ["#2447b8", "#8a3fc9", "#e8487f", "#ff9a3c", "#fff27a"]
FLOOR_COLOURS = ["#05060a", "#121624", "#39415a"]


def arc(radius: float, count: int) -> np.ndarray:
    """Points round the origin, with a gap through which the camera looks."""
    return uslip.points(radius, np.radians(np.linspace(-35, 245, count)), 0, "cylindrical")


def draw(rates: uslip.Slippage, plotter: pyvista.Plotter) -> None:
    nulls = rates.nulls()
    null = nulls.points[0]
    print(f"The null is at {null.round(3)}")
    # Lines under the null are closed, and those over it are open.
    seeds = np.vstack([arc(0.07, 14) + null - (0, 0, 0.05), arc(0.11, 15) + null + (0, 0, 0.13),
                       arc(0.22, 12) + null - (0, 0, 0.16), arc(0.8, 10)])
    plotter.add_mesh(
        rates.lines(seeds).to_pyvista().tube(radius=0.004), scalars="SigmaMagnitude",
        cmap=LinearSegmentedColormap.from_list("rate", RATE_COLOURS), clim=(1e-8, 1e-4),
        log_scale=True, ambient=0.45, diffuse=0.7, smooth_shading=True,
        scalar_bar_args={"title": "Slippage rate (1/s)\n", "color": "#e8eaf0", "fmt": "%.0e",
                         "width": 0.3, "position_x": 0.35})
    plotter.add_mesh(pyvista.Sphere(radius=0.022, center=null), color="#19c24b", ambient=0.4,
                     smooth_shading=True)

    grid = rates.to_pyvista()
    # The driven floor slips everywhere, and would hide the rest.
    surface = grid.contour([1e-6], scalars="SigmaMagnitude").clip("-z", origin=(0, 0, 0.1))
    plotter.add_mesh(surface, color="#a9d8ff", opacity=0.22, specular=0.6, smooth_shading=True)
    floor = grid.slice("z", origin=(0, 0, grid.bounds[4] + 1e-4))
    plotter.add_mesh(floor, scalars=floor["B"][:, 2], clim=(-2, 2), lighting=False,
                     cmap=LinearSegmentedColormap.from_list("floor", FLOOR_COLOURS),
                     show_scalar_bar=False)
    plotter.background_color = "#0b0e17"
    plotter.camera_position = [(0.55, -2.15, 0.78), (0, 0, 0.29), (0, 0, 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, metavar="PICTURE", help="(default: open a window)")
    options = parser.parse_args()

    run = uslip.read(SNAPSHOT, periodic="xy")
    rates = run.slippage(units="si", length_scale=run.normalising_l, field_scale=run.normalising_b,
                         resistivity=run.eta_background * run.normalising_resistivity)
    plotter = pyvista.Plotter(off_screen=options.output is not None, window_size=[1400, 800])
    draw(rates, plotter)
    plotter.show(screenshot=options.output)


if __name__ == "__main__":
    main()
