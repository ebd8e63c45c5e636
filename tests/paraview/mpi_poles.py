"""Stock filters that treat each rank's piece on its own leave the poles as on one rank."""
import numpy as np
from paraview import simple

import harness
from harness import array, output, point_source, source, structured
from mpi_solar_tools import RANK, alone
from tracing import assert_near, shell_points

SEEDS = [(1.3, 0, 0.1), (0.01, 0.02, 1.4), (-0.8, -0.01, -1.2), (0.02, -0.01, -1.5)]


def shell(on_cells):
    field = simple.USlipAnalyticField(Field="Wave", Geometry="Spherical", Resolution=[8, 13, 25],
                                      UseCustomBounds=1, Bounds=[1, 2, 0, 180, 0, 360])
    return simple.PointDatatoCellData(Input=field) if on_cells else field


def ghosts(grid):
    return simple.GhostCellsGenerator(Input=grid, BuildIfRequired=0)


def mapped(grid):
    return simple.USlipFieldLineMap(Input=grid, SeedSource=point_source(SEEDS))


class Poles(harness.TestCase):
    def check(self, found, expected, relative):
        for name in ("Q", "Twist", "Connectivity"):
            self.assertTrue(np.isfinite(array(expected, name)).all())
            assert_near(array(found, name), array(expected, name), relative=relative)

    def test_generated_ghosts_change_nothing(self):
        for on_cells in (False, True):
            expected = alone(mapped(simple.USlip(shell(on_cells))))
            self.check(output(mapped(simple.USlip(ghosts(shell(on_cells))))), expected, 1e-6)
            self.check(output(mapped(ghosts(simple.USlip(shell(on_cells))))), expected, 1e-6)

    def test_a_pole_that_has_strayed_without_a_mark_is_refused(self):
        """A second generator leaves this, but reads beyond its arrays on the way."""
        at = shell_points(np.linspace(1, 2, 4), np.linspace(0, np.pi, 7), np.linspace(0, 3, 8))
        at[1, 0] = at[2, 1]
        marks = np.zeros(at.shape[:3], np.uint8)
        marks[0] = 1
        output(simple.USlip(source(structured(at, B=at, vtkGhostType=marks))))
        if RANK == 0:
            self.assert_one_message("ERROR", "Ghost Cells Generator", "Leave it out")

    def test_averages_on_the_axis_are_those_of_the_whole(self):
        def averaged():
            return mapped(simple.CellDatatoPointData(Input=shell(True)))
        self.check(output(averaged()), alone(averaged()), 1e-6)


if __name__ == "__main__":
    harness.main()
