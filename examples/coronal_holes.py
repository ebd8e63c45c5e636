"""From a synoptic magnetogram to coronal holes, signed log Q and the last closed flux surface.

    pvpython examples/coronal_holes.py [MAP.fits]
"""
import argparse
from pathlib import Path

import numpy as np
from paraview import simple as pv

import common
from common import Proxy

ON_SPHERE = ("cos(coordsY * {0}) * (cos(coordsX * {0}) * iHat + sin(coordsX * {0}) * jHat)"
             " + sin(coordsY * {0}) * kHat").format(np.pi / 180)


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("map", nargs="?", type=Path, help="a GONG, HMI, MDI or ADAPT synoptic map",
                        default=common.SAMPLE_DATA / "magnetogram/synoptic.fits")
    parser.add_argument("--rows", type=int, default=180, help="the model's cells in latitude")
    parser.add_argument("--output", type=Path, default=Path("coronal-holes.png"))
    return parser.parse_args()


def photospheric_map(corona: Proxy, rows: int) -> Proxy:
    """Coronal holes and Q, on a flat chart of longitude and latitude."""
    chart = pv.Plane(Origin=[0, -90, 0], Point1=[360, -90, 0], Point2=[0, 90, 0],
                     XResolution=2 * rows, YResolution=rows)
    # Each seed remembers its place on the chart while it visits the sphere.
    chart = pv.Calculator(Input=chart, ResultArrayName="Chart", Function="coords")
    seeds = pv.Calculator(Input=chart, CoordinateResults=1, Function=ON_SPHERE)
    traced = pv.USlipFieldLineMap(Input=corona, SeedSource=seeds, ComputeTwist=0, ComputeVoltage=0)
    # An open line's foot is its backward end where the field points out of the Sun.
    holes = pv.Calculator(Input=traced, ResultArrayName="Hole",
                          Function="(Connectivity == 1) * (2 * (BackwardEnd == 1) - 1)")
    return pv.Calculator(Input=holes, CoordinateResults=1, Function="Chart")


def last_closed_surface(corona: Proxy) -> Proxy:
    """The boundary between closed and open lines, from a volume of seeds."""
    seeds = pv.ExtractSubset(Input=corona, SampleRateI=2, SampleRateJ=2, SampleRateK=2)
    volume = pv.USlipFieldLineMap(Input=corona, SeedSource=seeds, ComputeSquashingFactor=0,
                                  ComputeTwist=0, ComputeVoltage=0)
    surface = pv.Contour(Input=volume, ContourBy="Connectivity", Isosurfaces=[0.5],
                         ComputeNormals=0)
    # Connectivity is a step, so its contour comes out terraced.
    smooth = pv.Smooth(Input=pv.Clean(Input=surface), NumberofIterations=400)
    normals = getattr(pv, "SurfaceNormals", None) or pv.GenerateSurfaceNormals  # renamed in 5.13
    return pv.Calculator(Input=normals(Input=smooth, Splitting=0),
                         ResultArrayName="Radius", Function="mag(coords)")


def chart_view(chart: Proxy, array: str, title: str) -> Proxy:
    view = common.new_view(760, 440)
    common.show_flat(chart, view, array)
    common.caption(view, title)
    common.look(view, (180, 8, 500), (180, 8, 0), up=(0, 1, 0), half_height=108)
    return view


def corona_view(magnetogram: Proxy, corona: Proxy) -> Proxy:
    view = common.new_view(860, 880)
    common.signed_colour_map("Br", 20)
    common.colour_map("Radius", 1, 2.5)
    common.show_flat(pv.CellDatatoPointData(Input=magnetogram), view, "Br")
    common.show(last_closed_surface(corona), view, "Radius", Opacity=0.5)
    common.caption(view, "The last closed flux surface")
    common.legend(view, "Br", "Br (G)", (0.1, 0.03))
    common.legend(view, "Radius", "Solar radii", (0.6, 0.03))
    common.look(view, (-9, -4, 5.5), (0, 0, -0.1))
    return view


def main() -> None:
    options = parse()
    common.load_plugin()
    magnetogram = pv.MagnetogramReader(FileNames=[str(options.map)], FindSeries=0)
    corona = pv.USlipPFSS(Input=magnetogram,
                          NumberOfCells=[options.rows // 3, options.rows, 2 * options.rows])
    chart = photospheric_map(corona, 2 * options.rows)

    values = common.fetch(chart, pv.GetTimeKeeper().Time)  # the views' time, to compute it once
    area = np.cos(np.radians(values["Points"][:, 1]))
    print(f"Coronal holes cover {np.average(values['Hole'] != 0, weights=area):.1%} of the Sun")
    print(f"Open flux: {corona.FieldData['OpenFlux'].GetRange()[0]:.4g} G times solar radii^2")

    common.signed_colour_map("Hole", 1)
    common.signed_colour_map("SLogQPerp", 4)
    holes = chart_view(chart, "Hole", "Coronal holes: red outward, blue inward")
    squashing = chart_view(chart, "SLogQPerp", "Signed log Q, from -4 (open) to 4 (closed)")
    layout = pv.CreateLayout()
    layout.SplitHorizontal(0, 0.47)
    layout.SplitVertical(1, 0.5)
    for place, view in ((3, holes), (4, squashing), (2, corona_view(magnetogram, corona))):
        layout.AssignView(place, view)
    layout.SetSize(1620, 880)
    common.save(layout, options.output)


if __name__ == "__main__":
    main()
