"""The Python plugin's algorithms in a VTK that is newer than any ParaView we build against."""
import gc
import os
import unittest
import warnings
import weakref

import numpy as np
from numpy.testing import assert_allclose

import runner

try:
    import vtkmodules.all as vtk
    from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

    from uslip._paraview import algorithms
    VERSION = vtk.vtkVersion.GetVTKMajorVersion(), vtk.vtkVersion.GetVTKMinorVersion()
except ImportError:
    VERSION = 0, 0


def field(points):
    """B = (0, x^2, 1), for which second-order differences are exact."""
    x = points[:, 0]
    return np.stack([0 * x, x**2, 1 + 0 * x], axis=1)


def sigma(points):
    """curl curl B is (0, -2, 0)."""
    b = field(points)
    squared = np.sum(b**2, axis=1, keepdims=True)
    return ([0, 2, 0] - 2 * b[:, 1:2] * b / squared) / np.sqrt(squared)


def points_of(data):
    return np.array([data.GetPoint(n) for n in range(data.GetNumberOfPoints())])


def box(origin=(0, 0, 0), spacing=0.125, kind=None):
    image = (kind or vtk.vtkImageData)()
    image.SetDimensions(9, 9, 9)
    image.SetOrigin(origin)
    image.SetSpacing([spacing] * 3)
    b = numpy_to_vtk(field(points_of(image)), deep=True)
    b.SetName("B")
    image.GetPointData().AddArray(b)
    return image


def overlapping_amr():
    amr = vtk.vtkOverlappingAMR()
    amr.Initialize(*[[1, 2]] if VERSION >= (9, 6) else [2, [1, 2]])
    amr.SetOrigin((0, 0, 0))
    amr.SetGridDescription(8)
    for level, index, first in (0, 0, 0), (1, 0, 0), (1, 1, 8):
        spacing = 0.125 / 2**level
        amr.SetSpacing(level, [spacing] * 3)
        amr.SetAMRBox(level, index, vtk.vtkAMRBox([first, 0, 0], [first + 7, 7, 7]))
        amr.SetDataSet(level, index, box((first * spacing, 0, 0), spacing, vtk.vtkUniformGrid))
    return amr


def make(name, *inputs, **numbers):
    algorithm = getattr(algorithms, "vtk" + name)()
    for port, given in enumerate(inputs):
        if isinstance(given, vtk.vtkAlgorithm):
            algorithm.SetInputConnection(port, given.GetOutputPort())
        else:
            algorithm.SetInputDataObject(port, given)
    for key, values in numbers.items():
        algorithm.SetNumbers(key, *np.atleast_1d(values))
    return algorithm


def output(algorithm):
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def values(data, name):
    return vtk_to_numpy(data.GetPointData().GetArray(name))


@unittest.skipUnless(VERSION >= (9, 5), "USLIP_PYTHON has no vtk 9.5 or later")
class NewestVTK(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", DeprecationWarning)
        self.window = vtk.vtkStringOutputWindow()
        vtk.vtkOutputWindow.SetInstance(self.window)

    def tearDown(self):
        self.assertEqual(self.window.GetOutput(), "")

    def assert_sigma(self, data):
        assert_allclose(values(data, "Sigma"), sigma(points_of(data)), 0, 1e-11)

    def test_each_kind_of_grid(self):
        curved = vtk.vtkImageDataToPointSet()
        curved.SetInputData(box())
        straight = vtk.vtkRectilinearGrid()
        straight.SetDimensions(9, 9, 9)
        for axis in "XYZ":
            getattr(straight, f"Set{axis}Coordinates")(numpy_to_vtk(np.arange(9) / 8, deep=True))
        straight.GetPointData().ShallowCopy(box().GetPointData())
        for grid in box(), curved, straight:
            self.assert_sigma(output(make("USlip", grid)))

    def test_an_unstructured_mesh_with_arrays_that_are_not_contiguous(self):
        image, apart = box(), vtk.vtkSOADataArrayTemplate["float64"]()
        apart.DeepCopy(image.GetPointData().GetArray("B"))
        image.GetPointData().AddArray(apart)
        self.assert_sigma(output(make("USlip", image)))
        mesh = vtk.vtkAppendFilter()
        mesh.SetInputData(image)
        self.assert_sigma(output(make("USlip", make("USlipRebuildGrid", mesh))).GetPartition(0))

    def test_amr_keeps_its_levels_and_is_left_alone(self):
        amr = overlapping_amr()
        result = output(make("USlip", amr))
        self.assertEqual(result.GetClassName(), "vtkOverlappingAMR")
        block = getattr(type(amr), "GetDataSetAsImageData" if VERSION >= (9, 6) else "GetDataSet")
        for place in (0, 0), (1, 0), (1, 1):
            self.assertEqual(block(result, *place).GetBounds(), block(amr, *place).GetBounds())
            self.assert_sigma(block(result, *place))
            self.assertEqual(block(amr, *place).GetPointData().GetNumberOfArrays(), 1)

    def test_amr_with_new_meshes_becomes_a_list_of_blocks(self):
        result = output(make("USlipPrepareField", overlapping_amr(), Coordinates=2))
        self.assertEqual([result.GetBlock(n).GetClassName()
                          for n in range(result.GetNumberOfBlocks())], ["vtkStructuredGrid"] * 3)

    def test_lines_and_a_map(self):
        seeds = vtk.vtkLineSource()
        seeds.SetPoint1(0.25, 0.1, 0)
        seeds.SetPoint2(0.5, 0.1, 0)
        for grid in box(), overlapping_amr():
            lines = output(make("USlipFieldLines", grid, seeds))
            self.assertEqual(lines.GetNumberOfLines(), 2)
            assert_allclose(lines.GetBounds(), [0.25, 0.5, 0.1, 0.35, 0, 1], 0, 1e-7)
            assert_allclose(values(output(make("USlipFieldLineMap", grid, seeds)), "ForwardFoot"),
                            [[0.25, 0.1625, 1], [0.5, 0.35, 1]], 0, 1e-7)

    def test_a_series_of_files(self):
        reader = make("USlipLare3dReader")
        reader.AddFileName(os.path.join(os.environ["USLIP_SAMPLE_DATA"], "flow/0003.sdf"))
        measured = make("USlipMeasuredSlippage", reader, PeriodicX=1, PeriodicY=1)
        measured.UpdateInformation()
        key = vtk.vtkStreamingDemandDrivenPipeline.TIME_STEPS()
        measured.UpdateTimeStep(reader.GetOutputInformation(0).Get(key)[1])
        fitted = measured.GetOutputDataObject(0).GetFieldData().GetArray("FittedResistivity")
        assert_allclose(fitted.GetValue(0), 0.02, 0.1)  # the simulation's own

    def test_values_are_shared_and_outlive_their_array_and_their_filter(self):
        slip = make("USlip", box())
        kept = vtk.vtkDoubleArray()
        kept.ShallowCopy(output(slip).GetPointData().GetArray("Sigma"))
        core = weakref.ref(slip._passes.core)
        made = core()._core.uslip_filter_output(core()._handle, 0).contents.leaves[0].arrays
        is_shared = vtk_to_numpy(kept).ctypes.data in [a.data for a in made.items[:made.count]]
        self.assertEqual(is_shared, os.name == "posix")
        del slip
        gc.collect()
        self.assertIsNone(core())
        output(make("USlip", box(), Resistivity=2))
        assert_allclose(vtk_to_numpy(kept), sigma(points_of(box())), 0, 1e-11)


runner.main()
