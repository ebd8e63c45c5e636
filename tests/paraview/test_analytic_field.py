"""USlipAnalyticField against the fields' textbook forms."""
import numpy as np
from paraview import simple

import harness
from harness import array, output, points


def about_z(b_phi, b_z, x, y):
    phi = np.arctan2(y, x)
    return -b_phi * np.sin(phi), b_phi * np.cos(phi), b_z


def z_pinch(x, y, z):
    r = np.maximum(np.hypot(x, y), 1e-300)
    return about_z(0.7 * (1 - np.exp(-r**2)) / r, 1, x, y)


def gold_hoyle(x, y, z):
    r = np.hypot(x, y)
    return about_z(2 * r / (1 + 4 * r**2), 1 / (1 + 4 * r**2), x, y)


def dipole_along_x(x, y, z):
    r, theta, phi = np.sqrt(x**2 + y**2 + z**2), np.arctan2(np.hypot(y, z), x), np.arctan2(z, y)
    b_r = (54 / r**3 + 1) * np.cos(theta) / 55
    b_theta = (27 / r**3 - 1) * np.sin(theta) / 55
    across = b_r * np.sin(theta) + b_theta * np.cos(theta)
    return b_r * np.cos(theta) - b_theta * np.sin(theta), across * np.cos(phi), across * np.sin(phi)


def quadrupole(x, y, z):
    offsets = [np.array([x - at, y, z + 0.5]) for at in (-1.5, -0.5, 0.5, 1.5)]
    return sum(q * d / np.linalg.norm(d, axis=0)**3 for q, d in zip((1, -1, 1, -1), offsets))


def wave(x, y, z):
    return (np.array([[0.3], [-0.2], [1.5]])
            + np.outer([0.2, -0.1, 0.3], np.cos(x + 2 * y + 0.3))
            + np.outer([0.3, 0.2, 0.1], np.cos(y - 2 * z + 1.1))
            + np.outer([0.1, 0.3, 0.2], np.cos(z - 2 * x + 2)))


FIELDS = {
    "Z-Pinch": ({"PinchStrength": 0.7}, z_pinch),
    "Gold-Hoyle": ({"TwistRate": 2}, gold_hoyle),
    "Linear Force-Free": ({"Alpha": 2}, lambda x, y, z: (
        np.sin(2 * z) + np.cos(2 * y), np.sin(2 * x) + np.cos(2 * z),
        np.sin(2 * y) + np.cos(2 * x))),
    "PFSS Dipole": ({"SourceSurfaceRadius": 3, "Tilt": 90}, dipole_along_x),
    "Linear Null": ({}, lambda x, y, z: (x, y, -2 * z)),
    "Hyperbolic Tube": ({"StretchRate": 3}, lambda x, y, z: (3 * x, -3 * y, 1)),
    "Shear": ({"ShearRate": 4}, lambda x, y, z: (0, 4 * x, 1)),
    "Quadrupole": ({}, quadrupole),
    "Wave": ({}, wave),
}


class AnalyticField(harness.TestCase):
    def test_each_field_in_each_geometry(self):
        for name, (parameters, formula) in FIELDS.items():
            for geometry in ("Cartesian", "Spherical", "Cylindrical"):
                with self.subTest(field=name, geometry=geometry):
                    grid = output(simple.USlipAnalyticField(
                        Field=name, Geometry=geometry, Resolution=[5, 7, 9], **parameters))
                    expected = np.column_stack(np.broadcast_arrays(*formula(*points(grid).T)))
                    self.assertEqual(expected.shape, (5 * 7 * 9, 3))
                    np.testing.assert_allclose(array(grid, "B"), expected, 0, 2e-13,
                                               equal_nan=False)

    def test_the_dipole_fills_the_shell_up_to_its_source_surface(self):
        field = simple.USlipAnalyticField(Resolution=[3, 5, 9])
        self.assertTrue(output(field).IsA("vtkImageData"))
        field.Field = "PFSS Dipole"
        field.SourceSurfaceRadius = 2
        np.testing.assert_allclose(output(field).GetBounds(), [-2, 2] * 3, 1e-14)
        np.testing.assert_allclose(array(output(field), "USlipBounds"), [-2, 2] * 3, 1e-14)
        self.assertEqual(array(output(field), "USlipGeometry"), [2])

    def test_custom_bounds_are_in_degrees(self):
        field = simple.USlipAnalyticField(Geometry="Cylindrical", Resolution=[2, 4, 1],
                                          UseCustomBounds=1, Bounds=[1, 2, 0, 90, 3, 5])
        np.testing.assert_allclose(output(field).GetBounds(), [0, 2, 0, 2, 4, 4], 0, 1e-14)

    def test_unfit_properties(self):
        field = simple.USlipAnalyticField
        self.assert_refused(field(Resolution=[4, 0, 4]), "along y", "at least 1")
        self.assert_refused(field(Resolution=[100000] * 3), "the limit is")
        self.assert_refused(field(Field="PFSS Dipole", SourceSurfaceRadius=1), "above 1")
        self.assert_refused(field(PinchStrength=float("nan")), "finite")
        self.assert_refused(field(UseCustomBounds=1, Bounds=[1, 0] * 3), "of x", "ascend")


if __name__ == "__main__":
    harness.main()
