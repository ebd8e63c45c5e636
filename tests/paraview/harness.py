"""What the ParaView tests share: NumPy in and out, and a record of errors and warnings."""
import os
import re
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkPoints, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkRectilinearGrid, vtkStructuredGrid

import runner

SAMPLE_DATA = Path(os.environ["USLIP_SAMPLE_DATA"])
trapezoid = getattr(np, "trapezoid", None) or np.trapz  # NumPy 2 renamed it


def third_party(name):
    """A file in the folder of third-party data. Skips the test if it is absent."""
    folder = os.environ.get("USLIP_TEST_DATA")
    if not folder or not (Path(folder) / name).exists():
        raise unittest.SkipTest(f"USLIP_TEST_DATA has no {name}")
    return Path(folder) / name


def vtk_array(values, name=""):
    """Arrays are indexed [k, j, i] or [k, j, i, component], so that i runs fastest."""
    values = np.asarray(values)
    flat = values.reshape(-1, values.shape[-1]) if values.ndim in (2, 4) else values.ravel()
    result = numpy_to_vtk(np.ascontiguousarray(flat), deep=True)
    result.SetName(name)
    return result


def attach(data, on_cells=False, **arrays):
    for name, values in arrays.items():
        (data.GetCellData() if on_cells else data.GetPointData()).AddArray(vtk_array(values, name))
    return data


def box_points(x, y, z):
    """Every combination of three axes, indexed [k, j, i, axis]."""
    return np.stack(np.meshgrid(z, y, x, indexing="ij")[::-1], axis=-1)


def rectilinear(x, y, z, **arrays):
    grid = vtkRectilinearGrid()
    grid.SetDimensions(len(x), len(y), len(z))
    grid.SetXCoordinates(vtk_array(x))
    grid.SetYCoordinates(vtk_array(y))
    grid.SetZCoordinates(vtk_array(z))
    return attach(grid, **arrays)


def with_points(data, positions):
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(vtk_array(positions))
    return data


def structured(positions, **arrays):
    grid = vtkStructuredGrid()
    grid.SetDimensions(*positions.shape[2::-1])
    return attach(with_points(grid, positions), **arrays)


def source(data):
    """A pipeline source that gives this data object."""
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer


def point_source(positions):
    return source(with_points(vtkPolyData(), np.array(positions, dtype=float).reshape(-1, 3)))


def configure(proxy, **properties):
    """ParaView 6 warns of its own SetProperties."""
    for name, value in properties.items():
        setattr(proxy, name, value)


def output(proxy, time=None):
    """This rank's output, not a copy."""
    proxy.UpdatePipeline(time)
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def array(data, name):
    """A copy of a point, cell or field array."""
    for attributes in (data.GetAttributesAsFieldData(kind) for kind in range(3)):
        if attributes is not None and attributes.HasArray(name):
            return vtk_to_numpy(attributes.GetArray(name)).copy()
    raise KeyError(name)


def points(data):
    if data.IsA("vtkPointSet"):
        return vtk_to_numpy(data.GetPoints().GetData()).copy()
    return np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])


class TestCase(unittest.TestCase):
    """Fails on any VTK error or warning that the test does not take."""

    def setUp(self):
        self._listen()
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def tearDown(self):
        self.assertEqual(self.take_messages(), [])

    def _listen(self):
        self._window = vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(self._window)

    def take_messages(self):
        text = self._window.GetOutput()
        self._listen()
        parts = re.split(r"(?m)^(?=ERROR|Warning|Generic Warning)", text)
        return [part.strip() for part in parts if part.strip()]

    def assert_one_message(self, kind, *words):
        messages = self.take_messages()
        self.assertEqual(len(messages), 1, messages)
        self.assertTrue(messages[0].startswith(kind), messages[0])
        for word in words:
            self.assertIn(word, messages[0])

    def assert_messages(self, *phrase_lists):
        """One message for each list, in this order, with all the phrases of that list."""
        messages = self.take_messages()
        self.assertEqual(len(messages), len(phrase_lists), messages)
        for phrases, message in zip(phrase_lists, messages):
            for phrase in phrases:
                self.assertIn(phrase, message)

    def assert_warned(self, *words):
        self.assert_one_message("Warning", *words)

    def assert_refused(self, proxy, *words, time=None):
        """One error that has these words, and an empty output."""
        data = output(proxy, time)
        self.assert_one_message("ERROR", *words)
        self.assertEqual(data.GetNumberOfElements(data.POINT), 0)


def main():
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    # ParaView sends sys.stderr to the output window, which the tests have taken over.
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    runner.main()
