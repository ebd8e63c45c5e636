"""The USlip filter on each kind of input."""
import resource
from pathlib import Path

import numpy as np
import wave_field
from harness import (SAMPLE_DATA, TestCase, array, attach, box_points, main, output, points,
                     rectilinear, source, structured, third_party)
from paraview import simple
from vtkmodules.vtkCommonDataModel import (vtkAMRBox, vtkImageData, vtkMultiBlockDataSet,
                                           vtkOverlappingAMR, vtkPartitionedDataSet,
                                           vtkUniformGrid)

DIFFUSION = SAMPLE_DATA.parent / "tests" / "data" / "diffusion"
RESULTS = ["CurlB", "Alpha", "Sigma", "SigmaAlpha", "SigmaMagnitude", "SigmaAlphaMagnitude"]
AXES = np.linspace(-1, 1, 17), np.linspace(-1, 1, 21), np.linspace(0, 2, 19)
TURN = np.arange(16) * np.pi / 8


def wave_box(*axes):
    return rectilinear(*axes, B=wave_field.field(box_points(*axes)))


def slip(data, **properties):
    return output(simple.USlip(Input=source(data), **properties))


def names(attributes):
    return {attributes.GetArrayName(n) for n in range(attributes.GetNumberOfArrays())}


def image(origin, spacing, size, kind=vtkImageData):
    grid = kind()
    grid.SetOrigin(origin)
    grid.SetSpacing(spacing)
    grid.SetDimensions(size)
    return grid


def cell_centres(grid):
    return points(output(simple.CellCenters(Input=source(grid))))


class Inputs(TestCase):
    def test_the_outputs_join_the_input_which_is_left_alone(self):
        grid = wave_box(*AXES)
        before = array(grid, "B")
        result = slip(grid)
        self.assertEqual(names(result.GetPointData()), {"B", *RESULTS})
        self.assertLess(wave_field.error(array(result, "Sigma"), box_points(*AXES)), 0.03)
        self.assertEqual(names(grid.GetPointData()), {"B"})
        self.assertEqual(grid.GetFieldData().GetNumberOfArrays(), 0)
        np.testing.assert_array_equal(array(grid, "B"), before)

    def test_float32_cell_data_on_an_image_gives_the_same_back(self):
        grid = image((-1, -1, 0), (0.1, 0.1, 0.1), (21, 19, 17))
        centres = cell_centres(grid)
        result = slip(attach(grid, on_cells=True, B=wave_field.field(centres).astype(np.float32)))
        self.assertEqual(names(result.GetCellData()), {"B", *RESULTS})
        self.assertEqual(array(result, "Sigma").dtype, np.float32)
        self.assertLess(wave_field.error(array(result, "Sigma"), centres), 0.03)

    def test_a_rotated_image_with_integer_values(self):
        grid = image((0, 0, 0), (1, 1, 1), (6, 7, 8))
        grid.SetDirectionMatrix(0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1)
        x, y, _ = points(grid).T
        b = np.rint(np.stack([-5 * y, 5 * x, 1 + 0 * x], axis=-1)).astype(np.int32)
        np.testing.assert_allclose(array(slip(attach(grid, B=b)), "CurlB") - (0, 0, 10), 0,
                                   atol=1e-12)

    def test_a_shell_survives_float32_points_in_a_file(self):
        positions = wave_field.shell_points(np.linspace(1, 2.5, 12), np.linspace(0, np.pi, 13),
                                            np.linspace(1.3, 1.3 + 2 * np.pi, 25))
        b = wave_field.field(positions)
        path = str(self.folder / "shell.vts")
        simple.SaveData(path, source(structured(positions.astype(np.float32), B=b)),
                        DataMode="Binary")
        saved = output(simple.USlip(Input=simple.OpenDataFile(path)))
        np.testing.assert_allclose(array(saved, "Sigma"),
                                   array(slip(structured(positions, B=b)), "Sigma"), atol=1e-4)
        self.assertEqual(array(saved, "USlipGeometry"), [2])

    def test_composites_are_one_domain(self):
        whole = array(slip(wave_box(*AXES)), "Sigma").reshape(19, 21, 17, 3)
        parts = slice(0, 9), slice(8, 17)
        blocks, partitions = vtkMultiBlockDataSet(), vtkPartitionedDataSet()
        for index, part in enumerate(parts):
            blocks.SetBlock(2 * index, wave_box(AXES[0][part], *AXES[1:]))  # block 1 is empty
            partitions.SetPartition(index, blocks.GetBlock(2 * index))
        by_block, by_partition = slip(blocks), slip(partitions)
        for index, part in enumerate(parts):
            for leaf in by_block.GetBlock(2 * index), by_partition.GetPartition(index):
                np.testing.assert_allclose(array(leaf, "Sigma"), whole[:, :, part].reshape(-1, 3),
                                           rtol=0, atol=1e-13)
        self.assertEqual(names(blocks.GetBlock(0).GetPointData()), {"B"})

    def test_overlapping_amr(self):
        amr = vtkOverlappingAMR()
        amr.Initialize(2, [1, 1])
        amr.SetOrigin((0, 0, 0))
        amr.SetGridDescription(8)
        centres = []
        for level, (first, spacing) in enumerate([(0, 0.1), (8, 0.05)]):
            grid = image([first * spacing] * 3, [spacing] * 3, [17] * 3, vtkUniformGrid)
            centres.append(cell_centres(grid))
            amr.SetSpacing(level, [spacing] * 3)
            amr.SetAMRBox(level, 0, vtkAMRBox([first] * 3, [first + 15] * 3))
            amr.SetDataSet(level, 0, attach(grid, on_cells=True, B=wave_field.field(centres[-1])))
        result = slip(amr)
        for level, limit in enumerate([0.03, 0.015]):
            found = array(result.GetDataSet(level, 0), "Sigma")
            self.assertLess(wave_field.error(found, centres[level]), limit)

    def test_a_result_in_use_is_not_overwritten_by_the_next_run(self):
        proxy = simple.USlip(Input=source(wave_box(*AXES)))
        first = array(output(proxy), "Sigma")
        kept = output(proxy).GetPointData().GetArray("Sigma").NewInstance()
        kept.ShallowCopy(output(proxy).GetPointData().GetArray("Sigma"))
        proxy.Resistivity = 2
        np.testing.assert_array_equal(array(output(proxy), "Sigma"), 2 * first)
        self.assertEqual(kept.GetTuple(5), tuple(first[5]))


class Properties(TestCase):
    def test_outputs_can_be_switched_off_and_on(self):
        fewer = slip(wave_box(*AXES), OutputCurlB=0, OutputSigmaAlpha=0, Units="SI")
        self.assertEqual(names(fewer.GetPointData()),
                         {"B", "CurrentDensity", *RESULTS} - {"CurlB", "SigmaAlpha"})
        more = slip(wave_box(*AXES), ComputeDecomposition=1)
        terms = ["SigmaOmega1", "SigmaGradLambda", "SigmaLambdaAlpha", "SigmaOmega2", "SigmaAlpha"]
        np.testing.assert_allclose(sum(array(more, term) for term in terms), array(more, "Sigma"),
                                   rtol=0, atol=1e-13)

    def test_the_optional_arrays_reach_the_core(self):
        plain = slip(wave_box(*AXES))
        sigma, curl = array(plain, "Sigma"), array(plain, "CurlB")
        eta = 2 + box_points(*AXES)[..., 0].ravel()
        grid = attach(wave_box(*AXES), eta=eta, J=3 * curl, R=eta[:, None] * curl)
        local = slip(grid, ResistivityArray=["POINTS", "eta"])
        np.testing.assert_allclose(array(local, "Sigma"), eta[:, None] * sigma, 0, 2e-13)
        np.testing.assert_allclose(array(slip(grid, SuppliedCurlB="J"), "Sigma"), 3 * sigma,
                                   rtol=0, atol=1e-12)
        full = slip(grid, ResistivityArray="eta", IncludeResistivityGradient=1)
        np.testing.assert_allclose(array(slip(grid, NonIdealTerm="R"), "Sigma"),
                                   array(full, "Sigma"), atol=0.05)
        self.assertGreater(np.abs(array(full, "Sigma") - array(local, "Sigma")).max(), 0.3)

    def test_b_is_found_among_other_vectors(self):
        grid = wave_box(*AXES)
        expected = array(slip(grid), "Sigma")
        for name in "B", "magnetic_field":
            other = rectilinear(*AXES, A=box_points(*AXES), **{name: array(grid, "B")})
            other.GetPointData().SetActiveVectors("A")
            np.testing.assert_array_equal(array(slip(other), "Sigma"), expected)

    def test_a_cropped_axis_no_longer_wraps(self):
        periodic = simple.USlip(Input=source(wave_box(TURN, TURN, TURN)), PeriodicX=1, PeriodicY=1)
        np.testing.assert_allclose(array(output(periodic), "USlipPeriod"), [2 * np.pi] * 2 + [0],
                                   rtol=1e-14)
        inherited = output(simple.USlip(Input=periodic))
        np.testing.assert_array_equal(array(inherited, "Sigma"), array(output(periodic), "Sigma"))
        cropped = simple.ExtractSubset(Input=periodic, VOI=[0, 9, 0, 15, 0, 15])
        walled = simple.USlip(Input=source(wave_box(TURN[:10], TURN, TURN)), PeriodicY=1)
        np.testing.assert_array_equal(array(output(simple.USlip(Input=cropped)), "Sigma"),
                                      array(output(walled), "Sigma"))
        self.assert_warned("periodic along x", "cropped")

    def test_an_abort_leaves_nothing_and_the_next_run_works(self):
        proxy = simple.USlip(Input=source(wave_box(*AXES)))
        algorithm = proxy.GetClientSideObject()

        def abort(*_):
            algorithm.RemoveObserver(observer)
            algorithm.SetAbortExecute(1)

        observer = algorithm.AddObserver("ProgressEvent", abort)
        self.assertEqual(output(proxy).GetNumberOfPoints(), 0)
        proxy.Scheme = "Fourth Order"
        self.assertLess(wave_field.error(array(output(proxy), "Sigma"), box_points(*AXES)), 2e-3)


class BadInput(TestCase):
    def refused(self, data, *words, **properties):
        self.assert_refused(simple.USlip(Input=source(data), **properties), *words)

    def test_unfit_arrays(self):
        ones = np.ones(17 * 21 * 19)
        grid = attach(wave_box(*AXES), rho=ones, short=ones[:5])
        self.refused(grid, "'gone'", "Choose from 'B'", MagneticField=["POINTS", "gone"])
        self.refused(grid, "'rho'", "not 3", MagneticField=["POINTS", "rho"])
        self.refused(grid, "'B'", "Choose a scalar", ResistivityArray=["POINTS", "B"])
        self.refused(grid, "'short' ", "needs 6783", ResistivityArray=["POINTS", "short"])
        self.refused(rectilinear(*AXES, rho=ones), "no array of three components")
        self.refused(rectilinear(*AXES, V=box_points(*AXES)), "No array is called B")
        self.refused(rectilinear(*AXES, BX1=ones, BX2=ones, BX3=ones, V=box_points(*AXES)),
                     "'BX1'", "USlip Prepare Field")

    def test_unfit_meshes(self):
        unstructured = simple.AppendDatasets(Input=source(wave_box(*AXES)))
        self.assert_refused(simple.USlip(Input=unstructured), "vtkUnstructuredGrid", "Rebuild Grid")
        self.refused(wave_box(AXES[0][[0, 2, 1, 3]], *AXES[1:]), "x axis is not in order")
        self.assertEqual(slip(vtkImageData()).GetNumberOfPoints(), 0)  # with no second error
        plane = wave_field.shell_points(AXES[0] + 2, np.linspace(0, 3, 9), [0])
        self.refused(structured(plane, B=plane + 1), "single plane", "Set Geometry")

    def test_unfit_settings(self):
        self.refused(wave_box(*AXES), "length scale is 0", Units="SI", LengthScale=0)
        self.refused(wave_box(*AXES), "resistivity is -1", Resistivity=-1)
        self.refused(wave_box(*AXES), "no decomposition", Scheme="Published",
                     ComputeDecomposition=1)

    def test_a_grid_beyond_the_memory_limit_is_refused_and_then_works_without_it(self):
        grid = attach(image((0, 0, 0), (1, 1, 1), (160, 160, 160)), B=np.ones((160**3, 3)))
        proxy = simple.USlip(Input=source(grid))
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        limits = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000, limits[1]))
        try:
            self.assert_refused(proxy, "needs 0.393 GB", "the limit is")
        finally:
            resource.setrlimit(resource.RLIMIT_AS, limits)
        proxy.Resistivity = 2
        self.assertEqual(array(output(proxy), "SigmaMagnitude").max(), 0)

    def test_a_null_gives_one_warning_that_counts(self):
        b = wave_field.field(box_points(*AXES))
        b[9, 10, 8] = 0
        result = slip(rectilinear(*AXES, B=b))
        self.assert_warned("NaN at 7 points", "'B'")
        self.assertEqual(np.isnan(array(result, "SigmaMagnitude")).sum(), 1)


class Simulations(TestCase):
    def test_published_matches_the_papers_program(self):
        path = third_party("lare3d/reference_output/0002.sdf")
        reader = simple.Lare3dReader(FileNames=[str(path)])
        reader.PointArrays.SelectAll()
        result = output(simple.USlip(Input=reader, Scheme="Published"))
        for name in "CurlB", "Sigma", "SigmaAlpha":
            expected = array(result, "Stored" + name)
            np.testing.assert_allclose(array(result, name), expected, rtol=0, atol=1e-11)

    def test_sigma_is_the_rate_at_which_a_diffusing_field_turns(self):
        reader = simple.Lare3dReader(FileNames=[str(DIFFUSION / "0000.sdf")])
        times = reader.TimestepValues
        for scheme, limit in ("Second Order", 0.035), ("Fourth Order", 0.012):
            proxy = simple.USlip(Input=reader, Scheme=scheme, Resistivity=0.02, PeriodicX=1,
                                 PeriodicY=1, PeriodicZ=1)
            b, sigma = ([array(output(proxy, time), name) for time in times]
                        for name in ("B", "Sigma"))
            before, after = (field / np.linalg.norm(field, axis=1, keepdims=True) for field in b)
            turning = (after - before) / (times[1] - times[0])
            miss = np.linalg.norm(np.mean(sigma, axis=0) - turning) / np.linalg.norm(turning)
            print(f"{scheme}: {miss:.2%}")
            self.assertLess(miss, limit)


main()
