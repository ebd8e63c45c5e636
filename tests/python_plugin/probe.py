"""What a user sees of whichever plugin is loaded. As a program, it pickles that into a file."""
import os
import pickle
import sys
from pathlib import Path

from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

SHOWN = ("name label default_values number_of_elements panel_visibility short_help value values "
         "text type mode property min max category extensions file_description").split()


def flatten(element):
    """Only the compiled plugin has a helper that sets up its display."""
    if element.GetName() != "InitializationHelper":
        yield (element.GetName(), (element.GetCharacterData() or "").split(),
               [element.GetAttribute(name) for name in SHOWN])
    for index in range(element.GetNumberOfNestedElements()):
        yield from flatten(element.GetNestedElement(index))


def panels():
    """The XML that ParaView holds for each of our proxies."""
    at = servermanager.ProxyManager().GetProxyDefinitionManager().NewIterator()
    found = {}
    at.GoToFirstItem()
    while not at.IsDoneWithTraversal():
        if "vtkUSlip" in at.GetProxyDefinition().GetAttributeOrEmpty("class"):
            found[at.GetGroupName(), at.GetProxyName()] = list(flatten(at.GetProxyDefinition()))
        at.GoToNextItem()
    return found


def analyse_the_dome():
    """Every array from the file to Sigma, lines and Q, by its proxy, its association and name."""
    path = os.path.join(os.environ["USLIP_SAMPLE_DATA"], "dome/0002.sdf")
    slip = simple.USlip(Input=simple.Lare3dReader(FileNames=[path]), PeriodicX=1, PeriodicY=1)
    lines = simple.USlipFieldLines(Input=slip)
    lines.SeedType.Point1, lines.SeedType.Point2 = [-0.9, 0.1, 0.2], [0.9, 0.2, 0.2]
    lines.SeedType.Resolution = 10
    seeds = simple.Plane(Origin=[-1, -1, 0.1], Point1=[1, -1, 0.1], Point2=[-1, 1, 0.1],
                         XResolution=9, YResolution=9)
    found = {}
    for proxy in slip, lines, simple.USlipFieldLineMap(Input=slip, SeedSource=seeds):
        proxy.UpdatePipeline(1.5)
        data = proxy.GetClientSideObject().GetOutputDataObject(0)
        for kind in range(3):
            arrays = data.GetAttributesAsFieldData(kind)
            for array in map(arrays.GetArray, range(arrays.GetNumberOfArrays())):
                found[proxy.GetXMLName(), kind, array.GetName()] = vtk_to_numpy(array).copy()
    return found


if __name__ == "__main__":
    seen = panels(), analyse_the_dome()
    mapped = {line.split(None, 5)[-1]
              for line in Path("/proc/self/maps").read_text("utf-8").splitlines()}
    Path(sys.argv[1]).write_bytes(pickle.dumps((*seen, mapped)))
