"""Results do not depend on what is downstream, and units and periods survive what is in between."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

import harness
from harness import (array, attach, box_points, output, point_source, rectilinear, source,
                     structured)
from table.grids import centres, write
from tracing import force_free, shell_points

PERIODIC = {"PeriodicX": 1, "PeriodicY": 1}
SI = {"Units": "SI", "LengthScale": 1e6, "Resistivity": 3}
MU0 = 4e-7 * np.pi


def dome():
    return simple.Lare3dReader(FileNames=[str(harness.SAMPLE_DATA / "dome/0002.sdf")])


def sheared(profile, x, y, z):
    """B = (0, profile(x), 1)."""
    x = box_points(x, y, z)[..., 0]
    return np.stack([0 * x, profile(x), 1 + 0 * x], axis=-1)


AXES = np.linspace(-1, 1, 33), np.linspace(-3, 3, 9), np.linspace(0, 2, 33)


def slab(profile=lambda x: x):
    return source(rectilinear(*AXES, B=sheared(profile, *AXES)))


def group(*grids):
    tree = vtkMultiBlockDataSet()
    for number, grid in enumerate(grids):
        tree.SetBlock(number, grid)
    return source(tree)


def mapped(rates, seed):
    return output(simple.USlipFieldLineMap(Input=rates, SeedSource=point_source(seed)))


class Downstream(harness.TestCase):
    def test_a_subset_has_the_values_of_the_whole(self):
        for settings, part in [({}, [0, 55, 0, 47, 6, 6]), (PERIODIC, [8, 20, 8, 20, 4, 12])]:
            reader = dome()
            time = reader.TimestepValues[-1]
            subset = simple.ExtractSubset(Input=simple.USlip(Input=reader, **settings), VOI=part)
            found = array(output(subset, time), "SigmaMagnitude")
            whole = array(output(simple.USlip(Input=dome(), **settings), time), "SigmaMagnitude")
            window = tuple(slice(part[2 * axis], part[2 * axis + 1] + 1) for axis in (2, 1, 0))
            assert_array_equal(found, whole.reshape(40, 48, 56)[window].ravel())

    def test_pieces_asked_for_in_turn_are_parts_of_the_whole(self):
        field = simple.USlipAnalyticField(Field="Wave", Resolution=[12, 13, 14])
        rates = simple.USlip(Input=field)
        whole = array(output(rates), "Sigma").reshape(14, 13, 12, 3)
        algorithm, cells = rates.GetClientSideObject(), 0
        for number in range(3):
            algorithm.UpdatePiece(number, 3, 1)
            piece = algorithm.GetOutputDataObject(0)
            i0, i1, j0, j1, k0, k1 = piece.GetExtent()
            assert_array_equal(array(piece, "Sigma"),
                               whole[k0:k1 + 1, j0:j1 + 1, i0:i1 + 1].reshape(-1, 3))
            cells += piece.GetNumberOfCells()
        self.assertEqual(cells, 11 * 12 * 13)

    def test_lines_asked_for_in_pieces_come_once(self):
        lines = simple.USlipFieldLinesWithCustomSource(
            Input=slab(), SeedSource=point_source([[0, 0, 1], [0.5, 0, 1]]))
        lines.UpdatePipeline()
        algorithm, count = lines.GetClientSideObject(), 0
        for number in (1, 0):
            algorithm.UpdatePiece(number, 2, 0)
            count += algorithm.GetOutputDataObject(0).GetNumberOfLines()
        self.assertEqual(count, 2)


class Names(harness.TestCase):
    def spinning_blocks(self):
        """B = (-y, x, 1), which does not slip, on the cells of two blocks."""
        y = z = np.linspace(-1, 1, 9)
        for x in np.linspace(-1, 0, 7), np.linspace(0, 1, 7):
            at = box_points(centres(x), centres(y), centres(z))
            parts = {"vx1": -at[..., 1], "vx2": at[..., 0], "vx3": 1 + 0 * at[..., 0]}
            yield attach(rectilinear(x, y, z), on_cells=True,
                         F=np.stack(list(parts.values()), axis=-1), **parts)

    def assert_still_on_cells(self, rates):
        for number in range(2):
            block = output(rates).GetBlock(number)
            self.assertEqual(block.GetPointData().GetNumberOfArrays(), 0)
            assert_allclose(array(block, "Sigma"), 0, atol=1e-12)

    def test_a_bare_name_is_used_where_it_lives(self):
        blocks = group(*self.spinning_blocks())
        self.assert_still_on_cells(simple.USlip(Input=blocks, MagneticField="F"))
        for names in ["vx1", "vx2", "vx3"], ["F_X", "F_Y", "F_Z"]:
            self.assert_still_on_cells(simple.USlip(Input=simple.USlipPrepareField(
                Input=blocks, Component1=names[0], Component2=names[1], Component3=names[2])))

    def test_a_resistivity_on_cells_is_averaged_to_the_field_and_that_is_said(self):
        grid = rectilinear(*AXES, B=sheared(np.square, *AXES))
        attach(grid, on_cells=True, eta=2 + box_points(*map(centres, AXES))[..., 2])
        rates = output(simple.USlip(Input=source(grid), ResistivityArray="eta"))
        self.assert_warned("'eta'", "averaged")
        x, _, z = np.moveaxis(box_points(*AXES), -1, 0)
        assert_allclose(array(rates, "SigmaMagnitude").reshape(x.shape)[1:-1],
                        (2 * (2 + z) / (1 + x**4))[1:-1], 1e-11)

    def test_an_earlier_run_leaves_nothing_behind(self):
        first = simple.USlip(Input=slab(np.exp), ComputeDecomposition=1, **SI)
        self.assertEqual(sorted(simple.USlip(Input=first, OutputAlpha=0).PointData.keys()),
                         "B CurlB Sigma SigmaAlpha SigmaAlphaMagnitude SigmaMagnitude".split())

    def test_the_users_own_arrays_stay(self):
        b = sheared(np.sin, *AXES)
        rates = simple.USlip(Input=source(rectilinear(*AXES, B=b, CurrentDensity=b)))
        assert_array_equal(array(output(rates), "CurrentDensity"), b.reshape(-1, 3))


class Ghosts(harness.TestCase):
    def test_marks_on_points_alone_pass_rebuild_grid(self):
        axes = [np.arange(-2, 11) / 4] * 3
        is_ghost = (np.abs(box_points(*axes) - 1) > 1).any(axis=-1)
        b = np.where(is_ghost[..., None], 7, sheared(lambda x: x, *axes))
        grid = source(rectilinear(*axes, B=b, vtkGhostType=is_ghost.astype(np.uint8)))
        rebuilt = simple.USlipRebuildGrid(Input=simple.AppendDatasets(Input=grid))
        curl = array(output(simple.USlip(Input=rebuilt)).GetPartition(0), "CurlB")
        assert_allclose(curl, 0 * curl + [0, 0, 1], 0, 1e-12)


class Stacks(harness.TestCase):
    def test_grouped_time_steps_are_computed_each_on_its_own(self):
        reader = dome()
        grouped = output(simple.USlip(Input=simple.GroupTimeSteps(Input=dome()), **PERIODIC))
        rates = simple.USlip(Input=reader, **PERIODIC)
        at = grouped.NewIterator()
        for time in reader.TimestepValues:
            assert_array_equal(array(at.GetCurrentDataObject(), "Sigma"),
                               array(output(rates, time), "Sigma"))
            at.GoToNextItem()

    def test_blocks_that_share_their_poles_are_one_field(self):
        axes = np.linspace(1, 2, 6), np.linspace(0, np.pi, 13), np.linspace(0, 2 * np.pi, 19)
        shell = (shell_points(*axes) + [3, -1, 2]).astype(np.float32)
        whole, *halves = (structured(part, B=force_free(part.astype(float)))
                          for part in (shell, shell[:10], shell[9:]))
        expected = array(output(simple.USlip(Input=source(whole))), "Sigma")
        found = array(output(simple.USlip(Input=group(*halves))).GetBlock(0), "Sigma")
        assert_allclose(found, expected[:len(found)], 0, 1e-5)

    def test_lines_through_grouped_time_steps_are_refused(self):
        self.assert_refused(simple.USlipFieldLines(Input=simple.GroupTimeSteps(Input=dome())),
                            "3 grids in the same place", "Extract Block")


class Units(harness.TestCase):
    def assert_physical(self, rates):
        """For B = (0, sin x, 1), the line through x = 0.5 is straight, with constant rates."""
        result = mapped(rates, [0.5, 0, 1])
        strength = np.hypot(np.sin(0.5), 1)
        length = array(result, "Length")
        assert_allclose(array(result, "Voltage"), 3 / MU0 * np.cos(0.5) / strength * length, 1e-2)
        assert_allclose(np.linalg.norm(array(result, "VSlip")),
                        3 / (MU0 * 1e6) * np.sin(0.5) / strength**2 * length, 1e-2)

    def rates_on_cells(self):
        grid = attach(rectilinear(*AXES), on_cells=True, B=sheared(np.sin, *map(centres, AXES)))
        return simple.USlip(Input=source(grid), **SI)

    def test_units_pass_filters_that_drop_field_data(self):
        self.assert_physical(simple.CellDatatoPointData(Input=self.rates_on_cells()))
        self.assert_physical(simple.Gradient(Input=self.rates_on_cells(),
                                             ScalarArray=["CELLS", "Alpha"]))

    def test_units_pass_a_group_of_results(self):
        halves = [box_points(AXES[0], AXES[1], AXES[2] / 2 + z) for z in (0, 1)]
        fields = [structured(half, B=sheared(np.sin, *AXES)) for half in halves]
        self.assert_physical(simple.GroupDatasets(
            Input=[simple.USlip(Input=source(field), **SI) for field in fields]))

    def test_units_pass_a_file_that_has_no_field_data(self):
        data = output(self.rates_on_cells())
        bare = data.NewInstance()
        bare.ShallowCopy(data)
        bare.GetFieldData().Initialize()
        self.assert_physical(simple.OpenDataFile(write(bare, self.folder / "bare")))

    def test_a_rate_of_unknown_units_is_said(self):
        rates = output(simple.USlip(Input=slab(np.sin), **SI))
        bare = rectilinear(*AXES, B=array(rates, "B"), Sigma=array(rates, "Sigma"))
        mapped(source(bare), [0.5, 0, 1])
        self.assert_warned("'Sigma'", "no record of its units", "USlip")

    def test_a_rate_that_was_not_turned_with_the_field_is_said(self):
        field = slab(np.sin)
        output(field).GetPointData().SetActiveVectors("B")
        turned = simple.Transform(Input=simple.USlip(Input=field), TransformAllInputVectors=0)
        turned.Transform.Rotate = [7, 0, 0]
        mapped(turned, [0.5, 0, 1])
        self.assert_warned("'Sigma' is not perpendicular to 'B'")

    def test_blocks_in_different_units_are_refused(self):
        x, y, z = AXES
        halves = [simple.USlip(Input=source(rectilinear(part, y, z, B=sheared(np.sin, part, y, z))),
                               Resistivity=eta) for part, eta in [(x[:17], 1), (x[16:], 2)]]
        self.assert_refused(simple.USlipFieldLines(Input=simple.GroupDatasets(Input=halves)),
                            "different units")


class Periods(harness.TestCase):
    def cropped(self, part):
        return simple.ExtractSubset(Input=simple.USlip(Input=slab(), Resistivity=1e-4, PeriodicY=1),
                                    VOI=part)

    def test_a_crop_keeps_the_units_and_the_periods_of_whole_axes(self):
        result = mapped(self.cropped([0, 32, 0, 8, 4, 32]), [0.5, 2.9, 0.25])
        assert_allclose(array(result, "Length"), 1.75 * np.hypot(0.5, 1), 1e-12)
        assert_allclose(array(result, "Voltage"), 1.75e-4, 1e-6)

    def test_a_cropped_period_is_said(self):
        result = mapped(self.cropped([0, 32, 2, 8, 0, 32]), [0.5, 2.9, 0.25])
        self.assert_warned("periodic along y", "cropped")
        self.assertEqual(array(result, "ForwardEnd"), 4)

    def test_a_plane_cut_from_a_volume_is_said(self):
        output(simple.USlip(Input=simple.ExtractSubset(Input=dome(), VOI=[0, 55, 0, 47, 6, 6])))
        self.assert_warned("cut from a three-dimensional grid", "along z")

    def test_a_seam_that_lost_its_cell_gets_advice_that_works(self):
        reader = dome()
        rates = simple.USlip(Input=simple.PointDatatoCellData(Input=reader), PeriodicX=1)
        self.assert_refused(rates, "Point Data to Cell Data", "Mesh to Nodes")
        reader.Mesh = "Nodes"
        self.assertEqual(array(output(rates), "USlipPeriodic").tolist(), [1, 0, 0])


harness.main()
