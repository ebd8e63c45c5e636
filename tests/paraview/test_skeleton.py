"""Spines and fans, against fields whose skeletons are known."""
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import harness
import tracing as t
from harness import attach, output, points, rectilinear, source
from tracing import assert_near, norm

DEPTH = 0.4
CELL = 0.1
ACROSS, UP = np.linspace(-2, 2, 41) + 0.013, np.linspace(0, 1.5, 16)
UNIT = np.linspace(-1, 1, 21)


def buried_charge(p):
    """A unit charge under a uniform field. The null is at a distance of 1 above it."""
    d = p + (0, 0, DEPTH)
    return d / norm(d)[..., None] ** 3 - (0, 0, 1)


def off_the_dome(d):
    """From the charge. The fan has the flux of the null: 1 - cos(theta) = (r sin(theta))^2 / 2."""
    r = norm(d)
    cosine = d[..., 2] / r
    slope = np.sqrt((1 - cosine) / (1 + cosine)) / 2
    return np.abs(r - np.sqrt(2 / (1 + cosine))) / np.hypot(1, slope)


def skew_area():
    """For B = (x + 3 y, 0.4 y): twice the area under the line that grazes x = -1, at y = 1/3."""
    y = np.linspace(1 / 3, 1, 2001)
    x = (2 / 3) * (3 * y) ** 2.5 - 5 * y
    return 2 * (2 / 3 + harness.trapezoid(np.maximum(1 - x, 0), y))


class Skeleton:
    def __init__(self, grid, **properties):
        data = output(simple.USlipSkeleton(Input=grid, **properties))
        self.points = points(data)
        self.on_points = t.arrays_of(data.GetPointData())
        self.on_cells = t.arrays_of(data.GetCellData())
        self.spines = t.split_lines(data)
        self.triangles = vtk_to_numpy(data.GetPolys().GetConnectivityArray()).reshape(-1, 3)
        self.corners = self.points[self.triangles]
        a, b, c = np.moveaxis(self.corners, 1, 0)
        self.areas = np.cross(b - a, c - a) / 2
        self.null_ids = self.on_cells["NullIds"][len(self.spines):]

    def rim(self):
        """The ends of the edges that only one triangle has."""
        edges = np.sort(self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
        edges, counts = np.unique(edges, axis=0, return_counts=True)
        return self.points[edges[counts == 1]]


class Skeletons(harness.TestCase):
    def check_dome(self, found, cells):
        for places in (found.corners, found.corners.mean(1)):
            self.assertLess(off_the_dome(places + (0, 0, DEPTH)).max(), cells * CELL)
        floor = found.points[:, 2].min()
        assert_near(found.rim()[..., 2], floor, 1e-12)
        # Seen from above it covers its footprint once: z = r cos(theta), r^2 (1 + cos(theta)) = 2.
        z = floor + DEPTH
        r = (np.sqrt(z * z + 8) - z) / 2
        assert_near(np.abs(found.areas[:, 2]).sum(), np.pi * (r * r - z * z), relative=0.02)
        self.assertEqual(len(found.spines), 2)
        for spine in found.spines:
            assert_near(spine["Points"][:, :2], 0, cells * CELL)
            assert_near(spine["Points"][0], (0, 0, 1 - DEPTH), cells * CELL)
        self.assertLess(found.spines[0]["Points"][-1, 2] * found.spines[1]["Points"][-1, 2], 0.1)

    def test_the_fan_of_a_buried_charge_lies_on_its_flux_surface(self):
        for sign in (1, -1):
            found = Skeleton(t.box(lambda p: sign * buried_charge(p), ACROSS, ACROSS, UP))
            self.check_dome(found, 0.1)
            self.assertEqual(set(found.on_cells["Sign"]), {sign})
            self.assertLess(len(found.points), 6000)

    def test_cells_blocks_and_curved_grids(self):
        middles = [(x[1:] + x[:-1]) / 2 for x in (ACROSS, ACROSS, UP)]
        cells = attach(rectilinear(ACROSS, ACROSS, UP), on_cells=True,
                       B=buried_charge(harness.box_points(*middles)).astype(np.float32))
        halves = [t.box_grid(buried_charge, x, ACROSS, UP) for x in (ACROSS[:24], ACROSS[23:])]
        cylinder = t.cylinder_points(np.linspace(0, 2, 21), t.full_turn(64), UP)
        wavy = harness.box_points(ACROSS, ACROSS, UP)
        wavy[..., :2] += 0.1 * np.sin(wavy[..., [1, 2]])
        for grid in (source(cells), t.blocks(halves), t.curved(buried_charge, cylinder),
                     t.curved(buried_charge, wavy)):
            self.check_dome(Skeleton(grid), 0.1)

    def test_it_carries_the_arrays_of_the_input(self):
        found = Skeleton(t.box(t.linear_null, UNIT, UNIT, UNIT, Place=lambda p: p + 5))
        assert_near(found.on_points["Place"], found.points + 5, 1e-13)
        assert_near(found.on_points["B"], t.linear_null(found.points), 1e-13)
        assert_near(found.on_points["ArcLength"], norm(found.points), 0.01)

    def test_a_fan_is_whole_however_its_lines_spread(self):
        """Each fan is the plane z = 0, as far as lines reach before they leave the grid."""
        axes = UNIT + 0.02, UNIT + 0.03, UNIT + 0.01
        cylinder = t.cylinder_points(UNIT[10:], t.full_turn(32), UNIT + 0.01)
        uneven = t.of_xyz(lambda x, y, z: (x, 0.05 * y, -1.05 * z))
        spiral = t.of_xyz(lambda x, y, z: (x - 8 * y, y + 8 * x, -2 * z))
        skew = t.of_xyz(lambda x, y, z: (x + 3 * y, 0.4 * y, -1.4 * z))
        for grid, area in ((t.box(uneven, *axes), 4), (t.curved(spiral, cylinder), np.pi),
                           (t.box(skew, UNIT, UNIT, UNIT), skew_area())):
            with self.subTest(area):
                found = Skeleton(grid)
                assert_near(found.corners[..., 2], 0, 5e-3 * CELL)  # a few times the Tolerance
                assert_near(np.abs(found.areas[:, 2].sum()), area, relative=0.02)

    def test_a_nearly_degenerate_null_is_reported(self):
        field = t.of_xyz(lambda x, y, z: (x, 1e-4 * y, -1.0001 * z))
        self.assertLess(norm(Skeleton(t.box(field, UNIT + 0.02, UNIT + 0.03, UNIT)).areas).sum(), 3)
        self.assert_warned("nearly degenerate")

    def test_two_fans_meet_on_their_separator(self):
        """The nulls are at z = -0.5 and 0.5. Each fan is a half plane that ends on a spine."""
        field = t.of_xyz(lambda x, y, z: (x * (-z - 1.5), y * (-z + 1.5), z * z - 0.25))
        found = Skeleton(t.box(field, UNIT + 0.02, UNIT + 0.03, UNIT))
        self.assertEqual([spine["NullIds"] for spine in found.spines], [0, 0, 1, 1])
        for null in range(2):
            own = found.null_ids == null
            across = 1 if found.spines[2 * null]["Points"][0, 2] < 0 else 0
            assert_near(found.corners[own][..., across], 0, 1e-9)
            assert_near(norm(found.areas[own].sum(0)), 3, 0.02)

    def test_a_dome_on_a_sphere(self):
        """A dipole in a uniform field has a null over each pole, and their fans are a sphere."""
        def field(p):
            r = norm(p)[..., None]
            return (3 * p[..., 2:] * p / r ** 2 - (0, 0, 1)) / r ** 3 - (0, 0, 2 / 1.5 ** 3)
        shell = t.shell_points(np.linspace(1, 2, 21), np.linspace(0, np.pi, 41), t.full_turn(48))
        found = Skeleton(t.curved(field, shell), MaximumLength=3)
        assert_near(norm(found.corners), 1.5, 0.005)
        self.assertEqual(len(found.spines), 4)
        self.assert_warned("2 of 2 nulls are cut short")

    def test_the_maximum_length_counts_from_the_null(self):
        found = Skeleton(t.box(t.linear_null, UNIT, UNIT, UNIT), MaximumLength=0.6)
        assert_near(norm(found.rim()), 0.65, 0.8 * CELL)
        self.assert_warned("1 of 1 nulls are cut short")

    def test_a_null_on_a_wall_has_half_a_skeleton(self):
        found = Skeleton(t.box(t.linear_null, UNIT, UNIT, UNIT[10:]))
        self.assertEqual(len(found.spines), 1)
        found = Skeleton(t.box(t.linear_null, UNIT[10:], UNIT, UNIT))
        assert_near(norm(found.areas).sum(), 2, 0.02)

    def test_what_has_no_skeleton(self):
        self.assertEqual(len(Skeleton(t.box(t.shear, UNIT, UNIT, UNIT)).points), 0)
        self.assertEqual(len(Skeleton(t.box(lambda p: p, UNIT, UNIT, UNIT)).points), 0)
        self.assert_warned("sources or sinks")
        self.assert_refused(simple.USlipSkeleton(Input=t.box(t.hyperbolic, UNIT, UNIT, [0.0])),
                            "X points")


if __name__ == "__main__":
    harness.main()
