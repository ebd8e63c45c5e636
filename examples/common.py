"""What the examples share: the plugin, the sample data, results as NumPy arrays, and one look."""
import os
import sys
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np
from paraview import servermanager
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

Proxy = Any  # ParaView makes its Python classes at run time
Array = Any
Vector = Sequence[float]

ROOT = Path(__file__).resolve().parent.parent
SAMPLE_DATA = ROOT / "sample_data"

INK = "#22252b"
NULL_GREEN = "#19c24b"
# Evenly spaced colours, from the lowest value to the highest.
RATE_COLOURS = ("#2447b8", "#8a3fc9", "#e8487f", "#ff9a3c", "#fff27a")
SIGNED_COLOURS = ("#1a4c8f", "#6ba5cf", "#f4f3f0", "#e88f6f", "#a11c2b")


def load_plugin() -> None:
    """Needed only where PV_PLUGIN_PATH is not set: looks in a checkout and in an installation."""
    if hasattr(pv, "USlip"):
        return
    for prefix in (ROOT / "build", ROOT.parent.parent):
        plugin = prefix / "lib/paraview/USlip/USlip.so"
        if plugin.exists():
            pv.LoadPlugin(str(plugin), ns=vars(pv))
            os.environ["PV_PLUGIN_PATH"] = str(plugin.parent.parent)  # for programs we start
            return
    sys.exit("The USlip plugin is not loaded. Set PV_PLUGIN_PATH to its lib/paraview folder.")


def point_source(points: Array) -> Proxy:
    """Seeds at these positions."""
    return pv.PolyPointSource(Points=np.ravel(points).tolist())


def arrays_of(data: Any) -> dict[str, Array]:
    """Copies of the point and cell arrays of a VTK data set, by name."""
    arrays = {}
    for group in (data.GetCellData(), data.GetPointData()):
        for index in range(group.GetNumberOfArrays()):
            if (array := group.GetArray(index)) is not None:
                arrays[array.GetName()] = vtk_to_numpy(array).copy()
    return arrays


def fetch(source: Proxy, time: Optional[float] = None) -> dict[str, Array]:
    """The arrays of a source, and its "Points", gathered from all ranks."""
    source.UpdatePipeline(time)
    if source.GetDataInformation().GetDataSetTypeAsString() == "vtkRectilinearGrid":
        source = pv.AppendDatasets(Input=source)  # ParaView's Fetch garbles rectilinear grids
    data = servermanager.Fetch(source)
    points = np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])
    return {"Points": points, **arrays_of(data)}


def arrows(source: Proxy, vectors: str, length: float) -> Proxy:
    """Arrows of one length, which show the direction of a point array."""
    glyphs = pv.Glyph(Input=source, GlyphType="Arrow", GlyphMode="All Points", ScaleFactor=length,
                      OrientationArray=["POINTS", vectors], ScaleArray=["POINTS", "No scale array"])
    pv.SetProperties(glyphs.GlyphType, ShaftRadius=0.05, TipRadius=0.16, TipLength=0.4)
    return glyphs


def rgb(colour: str) -> list[float]:
    return [channel / 255 for channel in bytes.fromhex(colour[1:])]


def new_view(width: int, height: int) -> Proxy:
    view = pv.CreateRenderView(ViewSize=[width, height], OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    return view


def look(view: Proxy, position: Vector, target: Vector, up: Vector = (0, 0, 1),
         half_height: Optional[float] = None) -> None:
    """Places the camera. With `half_height` the projection is parallel, as for a map."""
    pv.Render(view)  # a view's first render resets its camera
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = position, target, up
    view.CenterOfRotation = target
    if half_height is not None:
        view.CameraParallelProjection, view.CameraParallelScale = 1, half_height


def colour_map(array: str, low: float, high: float, colours: Sequence[str] = RATE_COLOURS,
               log: bool = False) -> Proxy:
    """Fixes the colours of an array, in every view."""
    values = np.geomspace(low, high, len(colours)) if log else np.linspace(low, high, len(colours))
    table = pv.GetColorTransferFunction(array)
    table.AutomaticRescaleRangeMode = "Never"
    table.RGBPoints = [x for value, colour in zip(values, colours) for x in (value, *rgb(colour))]
    table.ColorSpace, table.UseLogScale, table.NanColor = "Lab", int(log), rgb("#9a9a9a")
    return table


def signed_colour_map(array: str, limit: float) -> Proxy:
    """Blue through white to red, with zero in the middle."""
    return colour_map(array, -limit, limit, SIGNED_COLOURS)


def show(source: Proxy, view: Proxy, colour: str, **properties: Any) -> Proxy:
    """Shows a source in one colour, such as "#ff0000", or coloured by the point array so named."""
    display = pv.Show(source, view, Representation="Surface")
    if colour.startswith("#"):
        display.ColorArrayName = ["POINTS", ""]
        display.AmbientColor = display.DiffuseColor = rgb(colour)
    else:
        display.ColorArrayName = ["POINTS", colour]
        display.LookupTable = pv.GetColorTransferFunction(colour)
    pv.SetProperties(display, **properties)
    return display


def show_flat(source: Proxy, view: Proxy, colour: str, **properties: Any) -> Proxy:
    """Without shading, so that colours can be read off the legend."""
    return show(source, view, colour, Ambient=1.0, Diffuse=0.0, **properties)


def legend(view: Proxy, array: str, title: str, position: Sequence[float], length: float = 0.3,
           font_size: int = 16, ink: str = INK) -> Proxy:
    """A horizontal colour bar. Its position and length are fractions of the view."""
    table = pv.GetColorTransferFunction(array)
    bar = pv.GetScalarBar(table, view)
    pv.SetProperties(
        bar, Visibility=1, Title=title, ComponentTitle="", AutoOrient=0, Orientation="Horizontal",
        WindowLocation="Any Location", Position=position, ScalarBarLength=length,
        ScalarBarThickness=12, TitleColor=rgb(ink), LabelColor=rgb(ink), TitleFontSize=font_size,
        LabelFontSize=font_size - 2, AutomaticLabelFormat=0, LabelFormat="%g", AddRangeLabels=0)
    if table.UseLogScale:  # ParaView's own labels would overlap
        low, high = np.log10([table.RGBPoints[0], table.RGBPoints[-4]]).round(6)
        decades = 10**np.arange(np.ceil(low), np.floor(high) + 1)
        bar.UseCustomLabels, bar.CustomLabels, bar.LabelFormat = 1, decades.tolist(), "%.0e"
    return bar


def caption(view: Proxy, text: str, font_size: int = 16) -> None:
    pv.Show(pv.Text(Text=text), view, WindowLocation="Upper Left Corner", Color=rgb(INK),
            FontSize=font_size)


def save(picture: Any, path: Path) -> None:
    """Saves a view, a layout of views or a Matplotlib figure."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if hasattr(picture, "savefig"):
        picture.savefig(path)
    else:
        pv.SaveScreenshot(str(path), picture)
    print(f"Wrote {path}")
