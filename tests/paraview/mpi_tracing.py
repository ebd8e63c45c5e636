"""Lines and maps on several ranks must be those of one rank, and each must come out once."""
import numpy as np
import tracing as t
import wave_field
from formats import arms
from harness import (TestCase, array, box_points, main, output, point_source, points, rectilinear,
                     source)
from paraview import servermanager, simple
from tracing import assert_near
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStructuredGrid

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
SHELL = t.shell_points(np.linspace(1, 2, 9), np.linspace(0, np.pi, 25), t.full_turn(40))
SEEDS = np.random.default_rng(3).uniform(0.7, 1.1, (20, 3))


def alone(proxy):
    """The result on this rank only: a request for one piece involves no other."""
    proxy.GetClientSideObject().UpdatePiece(0, 1, 0)
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def own_piece(positions, axis):
    cuts = np.linspace(0, positions.shape[axis] - 1, RANKS + 1).astype(int)
    return positions.take(range(cuts[RANK], cuts[RANK + 1] + 1), axis)


def wave(positions):
    return t.curved(wave_field.field, positions)


class Tracing(TestCase):
    """Each test makes all its collective calls before it asserts, lest one rank fail alone."""

    def check_lines(self, found, whole_grid):
        expected = t.split_lines(alone(t.lines_from(whole_grid, SEEDS)))
        share = range(len(SEEDS) * RANK // RANKS, len(SEEDS) * (RANK + 1) // RANKS)
        self.assertEqual([line["SeedIds"] for line in found], list(share))
        for line in found:
            for name, values in expected[line["SeedIds"]].items():
                assert_near(line[name], values, 3e-12)

    def check(self, make_whole, *pieces, **properties):
        """The lines' seeds are on every rank; the map's are dealt out unevenly."""
        own = SEEDS[:RANK * 7 + 1]
        grids = [simple.USlip(Input=piece, **properties) for piece in pieces]
        results = [(t.trace(grid, SEEDS), t.trace_map(grid, own)) for grid in grids]
        whole = source(alone(simple.USlip(Input=make_whole(), **properties)))
        expected = t.arrays_of(alone(t.map_from(whole, own)).GetPointData())
        self.assertIn("VSlip", expected)
        for lines, map_ in results:
            self.check_lines(lines, whole)
            for name, values in expected.items():
                assert_near(map_[name], values, 3e-12)

    def test_a_periodic_box(self):
        closed = np.linspace(0, 2 * np.pi, 25)
        box = box_points(closed, closed[:-1], closed)
        self.check(lambda: wave(box), *(wave(own_piece(box, axis)) for axis in range(3)),
                   PeriodicX=1, PeriodicY=1)

    def test_a_full_sphere(self):
        self.check(lambda: wave(SHELL), *(wave(own_piece(SHELL, axis)) for axis in range(3)))

    def test_a_source_that_makes_its_own_pieces(self):
        def make():
            return simple.USlipAnalyticField(Resolution=[20, 20, 20])
        self.check(make, make())

    def test_an_arms_file(self):
        tree = arms.Tree("Spherical Linear", (1, 1.4, -np.pi), (2, -1.4, np.pi), (1, 2, 4),
                         refine=lambda level, low, high: low[2] == 0 and high[2] > 1)
        path = arms.write(self.folder / "bfield.0000001", tree,
                          {"Magnetic Field": wave_field.field})

        def make():
            return simple.ARMSReader(FileNames=[str(path)])
        self.check(make, make())

    def test_a_grid_and_seeds_on_different_ranks(self):
        grid = wave(SHELL) if RANK == RANKS - 1 else source(vtkStructuredGrid())
        seeds = point_source(SEEDS) if RANK == 0 else source(vtkPolyData())
        lines = simple.USlipFieldLinesWithCustomSource(Input=grid, SeedSource=seeds)
        found = t.split_lines(output(lines))
        lines.SeedSource = point_source(SEEDS[0])
        self.assertEqual(output(lines).GetNumberOfCells(), RANK == RANKS - 1)
        self.check_lines(found, wave(SHELL))

    def test_a_map_on_the_pieces_of_the_grid_itself(self):
        grid = simple.USlipAnalyticField(Field="Shear", Resolution=[9, 9, 9])
        data = output(simple.USlipFieldLineMap(Input=grid, SeedSource=grid))
        self.assertEqual(data.GetExtent(), output(grid).GetExtent())
        assert_near(array(data, "ForwardFoot")[:, 0], points(data)[:, 0], 5e-14)

    def test_one_warning_counts_the_lines_of_all_ranks(self):
        output(t.lines_from(wave(own_piece(SHELL, 0)), 9 * SEEDS))
        if RANK == 0:
            self.assert_warned("20 had a seed outside")

    def test_an_error_on_one_rank_stops_all(self):
        axis = np.linspace(0, 1, 5)
        b = {} if RANK == RANKS - 1 else {"B": t.along_x(box_points(axis, axis, axis))}
        for make in (t.lines_from, t.map_from):
            for proxy, words in (
                    (make(source(rectilinear(axis + RANK, axis, axis, **b)), SEEDS), "no array"),
                    (make(wave(SHELL), SEEDS, Tolerance=-RANK), "tolerance")):
                self.assertEqual(output(proxy).GetNumberOfPoints(), 0)
                if RANK == 0:
                    self.assert_one_message("ERROR", words)


if __name__ == "__main__":
    main()
