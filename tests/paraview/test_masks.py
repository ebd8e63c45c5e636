"""Samples that are not data are never used, and every NaN is counted."""
import re

import numpy as np
import wave_field
from harness import (TestCase, array, attach, box_points, main, output, points, rectilinear,
                     source, structured)
from masked import (DUPLICATE, HIDDEN_CELL, HIDDEN_POINT, REFINED_CELL, grid_with, marked, places,
                    with_ghosts)
from paraview import simple
from tracing import assert_near, blocks, dipole, full_turn, norm, of_xyz, shell_points
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPartitionedDataSet
from vtkmodules.vtkFiltersParallelDIY2 import vtkGhostCellsGenerator

upward = of_xyz(lambda x, y, z: (0, 0, 1))
AXES = [np.linspace(-2, 2, 21)] * 3


def in_hole(on_cells):
    return norm(places(AXES, on_cells)) < 0.8


def within_steps(where, steps):
    """For a set that is clear of the walls."""
    for _ in range(steps):
        where = where | np.any([np.roll(where, s, a) for s in (-1, 1) for a in range(3)], axis=0)
    return where


def leaves(proxy):
    data = output(proxy)
    return [data.GetBlock(n) for n in range(data.GetNumberOfBlocks())]


class Holes(TestCase):
    def check_hole(self, grid, hole):
        """A uniform field has no rate, and two differences reach two steps."""
        sigma = array(output(simple.USlip(Input=source(grid))), "SigmaMagnitude")
        spoiled = within_steps(hole, 2).ravel()
        np.testing.assert_array_equal(np.isnan(sigma), spoiled)
        assert_near(sigma[~spoiled], 0)
        self.assert_warned(f"NaN at {spoiled.sum()} ", f"At {hole.sum()}, there is no data",
                           f"At {spoiled.sum() - hole.sum()}, the differences reach")

    def holed(self, on_cells, hole, nonsense=(-999, 5, 0)):
        return grid_with(AXES, on_cells, hole, upward, nonsense)

    def test_blanked_points_and_cells(self):
        for on_cells, bit in (False, HIDDEN_POINT), (True, HIDDEN_CELL):
            hole = in_hole(on_cells)
            self.check_hole(marked(self.holed(on_cells, hole), hole, bit, on_cells), hole)

    def test_a_hidden_point_hides_its_cells(self):
        point = np.zeros((21,) * 3, bool)
        point[10, 10, 10] = True
        cells = np.zeros((20,) * 3, bool)
        cells[9:11, 9:11, 9:11] = True
        self.check_hole(marked(self.holed(True, cells), point, HIDDEN_POINT), cells)

    def test_hidden_cells_hide_the_points_that_only_they_have(self):
        cells = np.zeros((20,) * 3, bool)
        cells[8:11, 8:11, 8:11] = True
        inner = np.zeros((21,) * 3, bool)
        inner[9:11, 9:11, 9:11] = True
        self.check_hole(marked(self.holed(False, inner), cells, HIDDEN_CELL, True), inner)

    def test_a_validity_array_of_any_type(self):
        for on_cells, kind, partly in (False, np.int8, 0), (True, np.float32, 0.875):
            hole = in_hole(on_cells)
            validity = np.where(hole, partly, 1).astype(kind)
            grid = attach(self.holed(on_cells, hole), on_cells, vtkValidPointMask=validity)
            self.check_hole(grid, hole)

    def test_fill_values(self):
        for fill in -999, 1e20, 9.969209968386869e36:
            self.check_hole(self.holed(False, in_hole(False), fill), in_hole(False))

    def test_marks_that_mask_nothing_change_nothing(self):
        plain = array(output(simple.USlip(Input=source(grid_with(AXES, True)))), "Sigma")
        exterior_cell = 16
        grid = marked(grid_with(AXES, True), in_hole(True), exterior_cell, True)
        assert_near(array(output(simple.USlip(Input=source(grid))), "Sigma"), plain)

    def resampled_shell(self, field):
        shell = shell_points(np.linspace(1, 2.5, 9), np.linspace(0, np.pi, 17),
                             np.linspace(0, 2 * np.pi, 25))
        mesh = simple.MergeBlocks(Input=source(structured(shell, B=field(shell))))
        return simple.ResampleToImage(Input=mesh, SamplingDimensions=[24] * 3)

    def test_a_resampled_dipole_has_no_null(self):
        nulls = simple.USlipNullPoints(Input=self.resampled_shell(dipole()))
        self.assertEqual(output(nulls).GetNumberOfPoints(), 0)
        self.take_messages()

    def test_a_resampled_shell_has_no_current_at_its_edge(self):
        image = self.resampled_shell(upward)
        cells = simple.PointDatatoCellData(Input=image)
        on_points = simple.CellDatatoPointData(Input=cells, ProcessAllArrays=0,
                                               CellDataArraytoprocess=["B"], PassCellData=1)
        for resampled in image, cells, on_points:
            curl = array(output(simple.USlip(Input=resampled)), "CurlB")
            self.assert_warned("there is no data")
            self.assertGreater(np.isfinite(curl).all(-1).sum(), 500)
            self.assertLess(np.nanmax(np.abs(curl)), 1e-14)

    def test_a_change_of_basis_does_not_disguise_a_fill_value(self):
        shell = shell_points(*[np.linspace(1, 2, 5)] * 3)
        b = upward(shell)
        b[2, 2, 2] = -999
        prepared = simple.USlipPrepareField(Input=source(structured(shell, B=b)), Basis="Spherical")
        found = np.isnan(array(output(prepared), "B")).all(-1)
        self.assertEqual(list(np.flatnonzero(found)), [62])
        self.assert_warned("fill value")


class OtherBlocks(TestCase):
    def check_ghosts(self, on_cells, **properties):
        size, cells, layers = 2 * np.pi, 12, 2
        whole = grid_with([np.linspace(0, size, cells + 1)] * 3, on_cells)
        expected = array(output(simple.USlip(Input=source(whole), **properties)), "Sigma")
        count = cells + (not on_cells)
        expected = expected.reshape(count, count, count, 3)
        halves = [with_ghosts((x, 0, 0), (x + np.pi, size, size), size / cells, layers, on_cells)
                  for x in (0, np.pi)]
        for half, leaf in enumerate(leaves(simple.USlip(Input=blocks(halves), **properties))):
            across = np.arange(-layers, count + layers).clip(0, count - 1)
            along = np.arange(-layers, count - cells // 2 + layers) + half * cells // 2
            along = along % cells if properties else along.clip(0, count - 1)
            assert_near(array(leaf, "Sigma"),
                        expected[np.ix_(across, across, along)].reshape(-1, 3), 1e-12)

    def test_ghost_layers_are_not_data_and_get_their_owners_results(self):
        for on_cells in False, True:
            self.check_ghosts(on_cells)
            self.check_ghosts(on_cells, PeriodicX=1)

    def test_ghosts_from_vtk_change_nothing(self):
        def sigma_by_place(data):
            parts = [data.GetPartition(n) for n in range(data.GetNumberOfPartitions())]
            return [(tuple(place.round(6)), sigma) for part in parts
                    for place, sigma in zip(points(part), array(part, "Sigma"))]

        quarters = vtkPartitionedDataSet()
        for n, (i, j) in enumerate([(0, 0), (6, 0), (0, 6), (6, 6)]):
            image = vtkImageData()
            image.SetExtent(i, i + 6, j, j + 6, 0, 6)
            image.SetSpacing(0.25, 0.25, 0.25)
            quarters.SetPartition(n, attach(image, B=wave_field.field(points(image))))
        generator = vtkGhostCellsGenerator()
        generator.SetInputData(quarters)
        generator.BuildIfRequiredOff()
        generator.SetNumberOfGhostLayers(2)
        generator.Update()
        plain = dict(sigma_by_place(output(simple.USlip(Input=source(quarters)))))
        found = sigma_by_place(output(simple.USlip(Input=source(generator.GetOutput()))))
        self.assertEqual(len(found), 4 * 9 * 9 * 7)
        assert_near([sigma for _, sigma in found], [plain[place] for place, _ in found], 1e-12)

    def test_ghost_points_alone_do_not_lengthen_the_period(self):
        x = np.arange(-1, 17) * np.pi / 8
        axes = x, np.arange(3.0), np.arange(3.0)
        ghost = np.broadcast_to((x < 0) | (x > 6.2), (3, 3, 18))
        grid = marked(grid_with(axes, False, ghost, of_xyz(lambda x, y, z: (0.5, np.cos(x), 1))),
                      ghost, DUPLICATE)
        curl = array(output(simple.USlip(Input=source(grid), PeriodicX=1)), "CurlB")
        assert_near(curl[:18, 2], -np.sin(x) * np.sinc(1 / 8), 1e-14)

    def test_covered_cells_take_the_finer_level(self):
        field = of_xyz(lambda x, y, z: (y * z, x * x, 3))
        coarse, fine = [np.linspace(-2, 2, 13)] * 3, [np.linspace(-1, 1, 13)] * 3
        covered = np.abs(places(coarse, True)).max(-1) < 1
        levels = [marked(grid_with(coarse, True, covered, field), covered, REFINED_CELL, True),
                  grid_with(fine, True, field=field)]
        for axes, leaf in zip((coarse, fine), leaves(simple.USlip(Input=blocks(levels)))):
            exact = of_xyz(lambda x, y, z: (0, y, 2 * x - z))(places(axes, True))
            assert_near(array(leaf, "CurlB"), exact.reshape(-1, 3), 2e-13)


class Counting(TestCase):
    def check_count(self, grid, *words, **properties):
        result = output(simple.USlip(Input=source(grid), **properties))
        data = result.GetCellData() if result.GetCellData().HasArray("B") else result.GetPointData()
        values = np.column_stack([array(result, data.GetArrayName(n))
                                  for n in range(data.GetNumberOfArrays())])
        count = (~np.isfinite(values)).any(-1).sum()
        message, = self.take_messages()
        for word in (f"NaN at {count} ",) + words:
            self.assertIn(word, message)
        self.assertEqual(sum(map(int, re.findall(r"At (\d+),", message))), count)

    def test_alpha_alone(self):
        grid = grid_with(AXES, False, norm(places(AXES, False)) < 0.1)
        self.check_count(grid, "At 1, 'B' is zero", OutputSigma=0, OutputSigmaAlpha=0,
                         OutputSigmaMagnitude=0, OutputSigmaAlphaMagnitude=0)

    def test_the_omegas(self):
        self.check_count(grid_with(AXES, False, field=upward), "Omega1", ComputeDecomposition=1)

    def test_overflow_in_float32(self):
        b = wave_field.field(box_points(*AXES)).astype(np.float32)
        self.check_count(rectilinear(*AXES, B=b), "infinite", "float64", Resistivity=1e39)

    def test_the_published_scheme_on_the_cells_of_a_sphere(self):
        shell = shell_points(np.linspace(1, 2, 5), np.linspace(0, np.pi, 9),
                             np.append(full_turn(16), 2 * np.pi))
        grid = attach(structured(shell), True, B=np.tile([1.0, 0, 0], (16 * 8 * 4, 1)))
        self.check_count(grid, f"At {4 * 16 * 4}, the Published", Scheme="Published")

    def test_ghosts_that_repeat_a_nan(self):
        field = of_xyz(lambda x, y, z: (x, y, z))
        grid = with_ghosts((0, 0, 0), (1, 1, 1), 0.125, 1, False, field)
        self.check_count(grid, "a ghost repeats")


main()
