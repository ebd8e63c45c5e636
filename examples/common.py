"""What the examples share: the plugin, the sample data, results as NumPy arrays, and one look."""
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
RATE_COLOURS = ("#1b1044", "#5c167f", "#a3307e", "#e34e65", "#fb8d5a", "#fed45e")
SIGNED_COLOURS = ("#1a4c8f", "#6ba5cf", "#f4f3f0", "#e88f6f", "#a11c2b")


def load_plugin() -> None:
    """Needed only where PV_PLUGIN_PATH is not set: looks in a checkout and in an installation."""
    if hasattr(pv, "USlip"):
        return
    for prefix in (ROOT / "build", ROOT.parent.parent):
        plugin = prefix / "lib/paraview/USlip/USlip.so"
        if plugin.exists():
            pv.LoadPlugin(str(plugin), ns=vars(pv))
            return
    sys.exit("The USlip plugin is not loaded. Set PV_PLUGIN_PATH to its lib/paraview folder.")


def point_source(points: Sequence[Vector]) -> Proxy:
    """Seeds at these positions."""
    return pv.PolyPointSource(Points=np.ravel(points).tolist())


def fetch(source: Proxy) -> dict[str, Array]:
    """The point and cell arrays of a source by name, and its "Points", gathered from all ranks."""
    data = servermanager.Fetch(source)
    arrays = {"Points": np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])}
    for group in (data.GetCellData(), data.GetPointData()):
        for index in range(group.GetNumberOfArrays()):
            if (array := group.GetArray(index)) is not None:
                arrays[array.GetName()] = vtk_to_numpy(array).copy()
    return arrays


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
           font_size: int = 16) -> Proxy:
    """A horizontal colour bar. Its position and length are fractions of the view."""
    bar = pv.GetScalarBar(pv.GetColorTransferFunction(array), view)
    pv.SetProperties(
        bar, Visibility=1, Title=title, ComponentTitle="", AutoOrient=0, Orientation="Horizontal",
        WindowLocation="Any Location", Position=position, ScalarBarLength=length,
        ScalarBarThickness=12, TitleColor=rgb(INK), LabelColor=rgb(INK), TitleFontSize=font_size,
        LabelFontSize=font_size - 2, AutomaticLabelFormat=0, LabelFormat="%g", AddRangeLabels=0)
    return bar


def caption(view: Proxy, text: str, font_size: int = 16) -> None:
    pv.Show(pv.Text(Text=text), view, WindowLocation="Upper Left Corner", Color=rgb(INK),
            FontSize=font_size)


def save(view: Proxy, path: Path) -> None:
    """Saves a view, or a layout of views, as a picture."""
    path.parent.mkdir(parents=True, exist_ok=True)
    pv.SaveScreenshot(str(path), view)
    print(f"Wrote {path}")
