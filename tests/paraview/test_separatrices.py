"""Polarity, and the marks where the mapping along field lines jumps."""
import numpy as np
from paraview import simple

import harness
import tracing as t
from harness import output, points, rectilinear, source, structured
from tracing import assert_near

SPACING = 0.025
TOP = 1.6
FLOOR = np.arange(-1.715, -0.18, SPACING), np.arange(-0.3, 0.31, SPACING), [0.0]
UNIT = np.linspace(-1, 1, 21)
SHELL = t.shell_points(1 + 1.5 * np.linspace(0, 1, 31) ** 2, np.linspace(0, np.pi, 46),
                       t.full_turn(60))


def quadrupole():
    return t.box(t.quadrupole, np.linspace(-2.25, 2.25, 91), np.linspace(-1.4, 1.4, 57),
                 np.linspace(0, TOP, 33))


def flux(p):
    """Constant along each of the quadrupole's lines."""
    offsets = [(charge, p - (x, 0, -0.5)) for charge, x in t.CHARGES]
    return sum(charge * d[..., 0] / t.norm(d) for charge, d in offsets)


def beyond_separatrices(p):
    """One has the flux of the ring of nulls. The other, far to the left, grazes the box's top."""
    summit = t.vectors(0, p[..., 1] * (TOP + 0.5) / (p[..., 2] + 0.5), TOP)
    return (flux(p) - flux(np.array([0, 0, 0.765586])),
            np.where(p[..., 0] < -1, flux(p) - flux(summit), 1))


def beside_a_change(sides):
    marked = np.zeros(sides.shape, bool)
    for axis in range(sides.ndim):
        changes = np.moveaxis(np.diff(sides, axis=axis), axis, 0)
        np.moveaxis(marked, axis, 0)[1:] |= changes
        np.moveaxis(marked, axis, 0)[:-1] |= changes
    return marked


def marked_map(grid, seeds, **properties):
    data = output(simple.USlipFieldLineMap(Input=grid, SeedSource=seeds, MarkSeparatrices=1,
                                           **properties))
    return dict(t.arrays_of(data.GetPointData()), Points=points(data))


class Separatrices(harness.TestCase):
    def check_ridge(self, found, shape, margin):
        """Exactly the seeds beside the separatrix, but for those so near that the grid decides."""
        fan, grazing = beyond_separatrices(found["Points"].reshape(*shape, 3))
        near = np.minimum(np.abs(fan), np.abs(grazing)) < margin
        sure = ~(near | beside_a_change(near))
        expected = beside_a_change(fan > 0) | beside_a_change(grazing > 0)
        self.assertGreater((expected & sure).sum(), 0.7 * expected.sum())
        np.testing.assert_array_equal(found["Separatrix"].reshape(shape)[sure], expected[sure])

    def test_the_quadrupole_has_a_ridge_on_its_separatrix_alone(self):
        grid, seeds = quadrupole(), source(rectilinear(*FLOOR))
        found = marked_map(grid, seeds)
        self.check_ridge(found, (25, 62), 1e-3)
        plain = t.arrays_of(output(simple.USlipFieldLineMap(Input=grid, SeedSource=seeds))
                            .GetPointData())
        self.assertNotIn("Separatrix", plain)
        ridge = found["Separatrix"] == 1
        for name in ("Q", "QPerp", "SLogQ", "SLogQPerp"):
            np.testing.assert_array_equal(found[name][~ridge], plain[name][~ridge])
            self.assertTrue((np.abs(found[name]) >= np.abs(plain[name])).all())
        # On y = 0 the far foot jumps from x = -0.391257 to 1.563678.
        middle = ridge & (np.abs(found["Points"] - (-1.563678, 0, 0)) < (SPACING, 1e-9, 1)).all(1)
        self.assertEqual(middle.sum(), 2)
        for name in ("Q", "QPerp"):
            assert_near(found[name][middle], (1.954935 / SPACING) ** 2, relative=0.05)
            assert_near(found["SLog" + name][middle], np.log10(found[name][middle]), 1e-14)

    def test_a_volume_of_seeds(self):
        axes = np.linspace(-1.7, -0.6, 12), np.linspace(-0.2, 0.2, 5), np.linspace(0.02, 0.62, 7)
        grid, volume = quadrupole(), source(rectilinear(*axes))
        found = marked_map(grid, volume)
        self.check_ridge(found, (7, 5, 12), 1e-3)
        for mesh in (volume, source(structured(harness.box_points(*axes)))):
            cells = marked_map(grid, simple.AppendDatasets(Input=[mesh]))
            assert_near(cells["Q"], found["Q"], relative=1e-5)

    def test_polygons_lines_and_blocks(self):
        grid, (x, y, z) = quadrupole(), FLOOR
        whole = marked_map(grid, source(rectilinear(*FLOOR)))["Separatrix"].reshape(25, 62)
        plane = simple.Plane(Origin=[x[0], y[0], 0], Point1=[x[-1], y[0], 0],
                             Point2=[x[0], y[-1], 0], XResolution=61, YResolution=24)
        np.testing.assert_array_equal(marked_map(grid, plane)["Separatrix"], whole.ravel())
        line = marked_map(grid, simple.Line(Point1=[x[0], 0, 0], Point2=[x[-1], 0, 0],
                                            Resolution=61))
        assert_near(x[line["Separatrix"] == 1][2:], np.repeat([-1.563678, -0.391257], 2), SPACING)
        cut = whole[12].argmax()  # the two blocks share a marked seed, but only one sees why
        halves = t.blocks([rectilinear(x[:cut + 1], y, z), rectilinear(x[cut:], y, z)])
        data = output(simple.USlipFieldLineMap(Input=grid, SeedSource=halves, MarkSeparatrices=1))
        for block, part in enumerate((whole[:, :cut + 1], whole[:, cut:])):
            np.testing.assert_array_equal(harness.array(data.GetBlock(block), "Separatrix"),
                                          part.ravel())

    def test_steep_mappings_corners_and_periodic_sides_have_no_ridge(self):
        floor = source(rectilinear(UNIT[1:-1] + 0.013, UNIT[1:-1] + 0.007, [-1.0]))
        steep = t.of_xyz(lambda x, y, z: (4 * x, -4 * y, 1))
        found = marked_map(t.box(steep, UNIT, UNIT, UNIT), floor)
        self.assertEqual(set(found["ForwardEnd"]), {t.X_LOW, t.X_HIGH})
        self.assertGreater(found["Q"].max(), 100)
        self.assertFalse(found["Separatrix"].any())
        slanted = t.of_xyz(lambda x, y, z: (0.4 + np.tanh(20 * y), 0, 1))
        for periodic, walls in ((0, {t.X_LOW, t.X_HIGH, t.Z_HIGH}), (1, {t.Z_HIGH})):
            found = marked_map(t.box(slanted, UNIT, UNIT, UNIT), floor, PeriodicX=periodic)
            self.assertEqual(set(found["ForwardEnd"]), walls)
            self.assertFalse(found["Separatrix"].any())

    def test_the_integrator_makes_no_ridge_in_a_thin_layer(self):
        """B_z is positive all through this run, so its mapping is continuous. Q reaches 8000."""
        run = simple.Lare3dReader(FileNames=[str(harness.SAMPLE_DATA / "flow/0003.sdf")])
        grid = simple.USlip(Input=run, PeriodicX=1, PeriodicY=1)
        self.assertGreater(harness.array(output(grid), "B")[:, 2].min(), 0)
        found = marked_map(grid, simple.USlipSeeds(Input=grid, Resolution=160))
        self.assertGreater(found["Q"].max(), 1000)
        self.assertFalse(found["Separatrix"].any())

    def test_a_tilted_dipole_has_two_coronal_holes(self):
        """The seeds are so coarse that a chord between them leaves the grid."""
        axis = np.array([np.sin(0.6), 0, np.cos(0.6)])
        sphere = t.shell_points([1.0], np.linspace(0, np.pi, 15), np.linspace(0, 2 * np.pi, 25))
        found = marked_map(t.curved(t.dipole(axis), SHELL), source(structured(sphere)))
        height = found["Points"] @ axis
        is_open = t.exact_dipole_map(height)[1]
        np.testing.assert_array_equal(found["Polarity"], np.sign(height) * is_open)
        away_from_poles = np.s_[:, 1:-1]
        np.testing.assert_array_equal(found["Separatrix"].reshape(25, 15)[away_from_poles],
                                      beside_a_change(is_open.reshape(25, 15))[away_from_poles])
        self.assertFalse(found["Separatrix"].reshape(25, 15)[:, [0, -1]].any())
        np.testing.assert_array_equal(found["SLogQ"] < 0, is_open)

    def test_polarity_is_that_of_the_foot_on_the_chosen_wall(self):
        grid = t.box(t.of_xyz(lambda x, y, z: (0, 0, x)), UNIT, UNIT, UNIT)
        seeds = [(0.5, 0, 0.3), (-0.5, 0, 0.3)]
        for wall, expected in (("Automatic", [1, -1]), ("High Z or Phi", [-1, 1]),
                               ("Low X or R", [0, 0])):
            self.assertEqual(list(t.trace_map(grid, seeds, Photosphere=wall)["Polarity"]), expected)

    def test_what_cannot_be_judged_is_reported(self):
        found = t.trace_map(quadrupole(), [(-1.6, 0, 0), (-1.5, 0, 0)], MarkSeparatrices=1)
        self.assertFalse(found["Separatrix"].any())
        self.assert_warned("no cell joins")
        split = t.of_xyz(lambda x, y, z: (0, np.where(abs(x) < 0.01, np.nan, 0.4 * np.sign(x)), 1))
        seeds = source(rectilinear([-0.15, 0.15], [0.0], [-1.0]))
        found = marked_map(t.box(split, UNIT, UNIT, UNIT), seeds, ComputeSquashingFactor=0,
                           ComputeTwist=0, ComputeVoltage=0)
        self.assertFalse(found["Separatrix"].any())
        self.assert_warned("between 1 pairs")


if __name__ == "__main__":
    harness.main()
