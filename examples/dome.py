"""The sample simulation's last snapshot in SI units, and the parts of its pictures."""
import numpy as np
from paraview import simple as pv

import common
from common import Array, Proxy

# The slippage rate spans four decades, from the null down to the far corners.
RATES = (1e-8, 1e-4)  # per second
ISOSURFACE = 1e-6
# Below this height, in grid units, the driven floor slips everywhere and would hide the rest.
FLOOR_LAYER = 0.1
RATE_TITLE = "Slippage rate (1/s)"
SQUASHING_TITLE = "Signed log Q"
# The foot of an open line behind the dome, which the flow drags towards +x.
TRAILING_FOOT = (-0.6, -0.3, 0.0)


class Dome:
    def __init__(self) -> None:
        common.load_plugin()
        run = pv.Lare3dReader(FileNames=[str(common.SAMPLE_DATA / "dome/0002.sdf")])
        scene = pv.GetAnimationScene()
        scene.UpdateAnimationUsingDataTimeSteps()
        scene.AnimationTime = run.TimestepValues[-1]
        run.UpdatePipeline()
        unit = {array.Name: array.GetRange()[0] for array in run.FieldData}
        self.metres_per_unit = unit["NormalisingL"]
        self.seconds = run.TimestepValues[-1] * unit["NormalisingTime"]
        self.slip = pv.USlip(
            Input=run, PeriodicX=1, PeriodicY=1, Units="SI", LengthScale=unit["NormalisingL"],
            FieldScale=unit["NormalisingB"],
            Resistivity=unit["EtaBackground"] * unit["NormalisingResistivity"])
        self.slip.UpdatePipeline()
        self.nulls = pv.USlipNullPoints(Input=self.slip)
        self.bounds = self.slip.GetDataInformation().GetBounds()
        common.colour_map("SigmaMagnitude", *RATES, log=True)
        common.signed_colour_map("SLogQPerp", 4)

    def plane(self, height: float, cells: int, margin: float = 0) -> Proxy:
        west, east, south, north = np.add(self.bounds[:4], [margin, -margin] * 2)
        return pv.Plane(Origin=[west, south, height], Point1=[east, south, height],
                        Point2=[west, north, height], XResolution=cells, YResolution=cells)

    def slice(self, height: float) -> Proxy:
        section = pv.Slice(Input=self.slip)
        section.SliceType.Origin, section.SliceType.Normal = [0, 0, height], [0, 0, 1]
        return section

    def squashing_map(self, height: float) -> Proxy:
        return pv.USlipFieldLineMap(Input=self.slip, SeedSource=self.plane(height, 400),
                                    ComputeTwist=0, ComputeVoltage=0, ComputeSlip=0)

    def lines(self, feet: Array) -> Proxy:
        return pv.USlipFieldLinesWithCustomSource(Input=self.slip,
                                                  SeedSource=common.point_source(feet))

    def trailing_line(self) -> dict[str, Array]:
        """Its point arrays, from the photosphere up to 5 Mm, where the paper stops too."""
        line = common.fetch(self.lines([TRAILING_FOOT]))
        low = line["Points"][:, 2] * self.metres_per_unit <= 5e6
        return {name: values[low] for name, values in line.items() if len(values) == len(low)}

    def show_isosurface(self, view: Proxy, colour: str, opacity: float = 1) -> None:
        surface = pv.Contour(Input=self.slip, ContourBy=["POINTS", "SigmaMagnitude"],
                             Isosurfaces=[ISOSURFACE], ComputeScalars=1)
        above = pv.Clip(Input=surface)
        above.ClipType.Origin, above.ClipType.Normal = [0, 0, FLOOR_LAYER], [0, 0, -1]
        common.show(above, view, colour, Opacity=opacity, Specular=0.6, SpecularPower=30,
                    Ambient=0.15)

    def show_lines(self, view: Proxy) -> None:
        """Lines under the null are closed, and those over it are open."""
        null = common.fetch(self.nulls)["Points"][0]
        seeds = np.vstack([arc(0.07, 14) + null - (0, 0, 0.05), arc(0.11, 15) + null + (0, 0, 0.13),
                           arc(0.22, 12) + null - (0, 0, 0.16), arc(0.8, 10)])
        tubes = pv.Tube(Input=self.lines(seeds), Radius=0.004, NumberofSides=10)
        common.show(tubes, view, "SigmaMagnitude", Ambient=0.45, Diffuse=0.7)

    def show_nulls(self, view: Proxy) -> None:
        balls = pv.Glyph(Input=self.nulls, GlyphType="Sphere", GlyphMode="All Points",
                         ScaleArray=["POINTS", "No scale array"], ScaleFactor=0.044)
        pv.SetProperties(balls.GlyphType, ThetaResolution=24, PhiResolution=24)
        common.show(balls, view, common.NULL_GREEN, Specular=0.8, Ambient=0.4)


def arc(radius: float, count: int) -> Array:
    """Points round the origin in the plane z = 0, with a gap through which the camera looks."""
    phi = np.radians(np.linspace(-35, 245, count))
    return radius * np.column_stack([np.cos(phi), np.sin(phi), 0 * phi])
