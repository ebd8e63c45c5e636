"""USlip on pieces must give what it gives on the whole."""
import numpy as np
import wave_field
from formats import arms
from harness import TestCase, array, box_points, main, output, rectilinear, source, structured
from paraview import servermanager, simple
from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet, vtkStructuredGrid

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
SCHEMES = "Second Order", "Fourth Order"


def partitioned(grids):
    data = vtkPartitionedDataSet()
    for index, grid in enumerate(grids):
        data.SetPartition(index, grid)
    return data


def partitions_of(data):
    leaves = map(data.GetPartition, range(data.GetNumberOfPartitions()))
    return [leaf for leaf in leaves if leaf]


def alone(data, **properties):
    """The result on this rank only: a request for one piece involves no other."""
    algorithm = simple.USlip(Input=source(data), **properties).GetClientSideObject()
    algorithm.UpdatePiece(0, 1, 0)
    return algorithm.GetOutputDataObject(0)


def wave_grid(positions):
    return structured(positions, B=wave_field.field(positions))


def wave_block(corner, width):
    axes = [np.linspace(low, low + width, 9) for low in corner]
    return rectilinear(*axes, B=wave_field.field(box_points(*axes)))


class Pieces(TestCase):
    def check_cut_along(self, positions, axis, **properties):
        cuts = np.linspace(0, positions.shape[axis] - 1, RANKS + 1).astype(int)
        own = np.arange(cuts[RANK], cuts[RANK + 1] + 1)
        for scheme in SCHEMES:
            whole = array(alone(wave_grid(positions), Scheme=scheme, **properties), "Sigma")
            piece = source(wave_grid(positions.take(own, axis)))
            found = array(output(simple.USlip(Input=piece, Scheme=scheme, **properties)), "Sigma")
            expected = whole.reshape(positions.shape).take(own, axis).reshape(-1, 3)
            np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)

    def test_a_periodic_box(self):
        closed = np.linspace(0, 2 * np.pi, 13)
        for axis in range(3):
            self.check_cut_along(box_points(closed, closed[:-1], closed), axis, PeriodicX=1,
                                 PeriodicY=1, PeriodicZ=1)

    def test_a_period_that_only_the_non_ideal_term_shows(self):
        holders = max(RANKS - 1, 1)  # the first of several ranks is idle
        cuts = np.linspace(0, 31, holders + 1).astype(int)
        place = RANK - (RANKS - holders)
        x = np.arange(cuts[place], cuts[place + 1] + 1) * np.pi / 16
        grids = []
        if place >= 0:
            axes = x, np.linspace(0, 1, 5), np.linspace(0, 1, 5)
            along = box_points(*axes)[..., :1]
            grids = [rectilinear(*axes, B=0 * along + [0, 0, 1], R=np.sin(along) * [0, 0, 1])]
        found = output(simple.USlip(Input=source(partitioned(grids)), PeriodicX=1, NonIdealTerm="R",
                                    Scheme="Fourth Order"))
        for leaf in partitions_of(found):
            np.testing.assert_allclose(array(leaf, "Sigma")[:len(x), 1], np.cos(x), atol=1e-4)

    def test_a_full_sphere(self):
        shell = wave_field.shell_points(np.linspace(1, 2, 7), np.linspace(0, np.pi, 13),
                                        np.arange(20) * np.pi / 10)
        for axis in range(3):
            self.check_cut_along(shell, axis)

    def test_a_curvilinear_grid(self):
        box = box_points(*[np.linspace(0, 1, 10)] * 3)
        self.check_cut_along(box + 0.1 * np.sin(np.roll(box, 1, axis=-1)), 1)

    def test_a_refined_tree(self):
        corners = box_points(*[[0.0, 1.0]] * 3).reshape(-1, 3)
        blocks = [wave_block(corner, 1) for corner in corners[1:]]
        blocks += [wave_block(corner / 2, 0.5) for corner in corners]
        whole = alone(partitioned(blocks))
        result = output(simple.USlip(Input=source(partitioned(blocks[RANK::RANKS]))))
        for own, index in enumerate(range(RANK, len(blocks), RANKS)):
            np.testing.assert_allclose(array(result.GetPartition(own), "Sigma"),
                                       array(whole.GetPartition(index), "Sigma"), 0, 1e-13)

    def test_an_arms_sphere_with_refined_poles(self):
        tree = arms.Tree("Spherical Exponential", (0, np.pi / 2, -np.pi), (1, -np.pi / 2, np.pi),
                         (1, 2, 3), lambda level, low, high: level == 1 and low[2] < -3)
        path = arms.write(self.folder / "flicks.0000001", tree,
                          {"Magnetic Field": wave_field.field}, real=">f8")
        reader = simple.ARMSReader(FileNames=[str(path)])
        result = output(simple.USlip(Input=reader))
        whole = simple.USlip(Input=simple.ARMSReader(FileNames=[str(path)])).GetClientSideObject()
        whole.UpdatePiece(0, 1, 0)
        expected = {leaf.GetPoint(364): array(leaf, "Sigma")
                    for leaf in partitions_of(whole.GetOutputDataObject(0))}
        self.assertGreaterEqual(len(partitions_of(result)), len(tree.leaves) // RANKS)
        for leaf in partitions_of(result):
            np.testing.assert_allclose(array(leaf, "Sigma"), expected[leaf.GetPoint(364)],
                                       rtol=0, atol=1e-11)  # rounding gives 2e-13

    def test_ranks_with_nothing_to_do(self):
        positions = wave_field.shell_points([1, 1.5, 2], np.linspace(0, np.pi, 9), np.arange(6))
        has_grid = RANK == RANKS - 1
        result = output(simple.USlip(
            Input=source(wave_grid(positions) if has_grid else vtkStructuredGrid())))
        self.assertEqual(array(result, "USlipGeometry"), [2])
        if has_grid:
            np.testing.assert_array_equal(array(result, "Sigma"),
                                          array(alone(wave_grid(positions)), "Sigma"))

    def check_refused_once(self, grid, words):
        self.assertEqual(output(simple.USlip(Input=source(grid))).GetNumberOfPoints(), 0)
        if RANK == 0:
            self.assert_one_message("ERROR", words)

    def test_an_error_on_one_rank_stops_all(self):
        axis = np.linspace(0, 1, 5)
        unfit = RANK == RANKS - 1
        b = wave_field.field(box_points(axis + RANK, axis, axis))
        self.check_refused_once(rectilinear(axis + RANK, axis, axis, **({} if unfit else {"B": b})),
                                "no array")
        y = axis[[0, 2, 1, 3, 4]] if unfit else axis
        self.check_refused_once(rectilinear(axis + RANK, y, axis, B=b), "not in order")


main()
