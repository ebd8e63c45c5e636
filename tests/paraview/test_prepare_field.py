"""USlipPrepareField: one field, stored in each way that codes store it."""
import itertools

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData

import harness
from harness import (array, attach, box_points, output, points, rectilinear, source, structured,
                     third_party)
from tracing import assert_near, blocks, cylinder_points, force_free, norm, shell_points, vectors

R, THETA, PHI = np.geomspace(1, 2, 4), np.linspace(0, np.pi, 5), np.linspace(0, 2 * np.pi, 7)
Z = np.array([-1, 0, 0.5])
SYSTEMS = {"Spherical": (("r", "theta", "phi"), (R, THETA, PHI), shell_points),
           "Cylindrical": (("r", "phi", "z"), (R - 1, PHI, Z), cylinder_points)}


def middles(axes):
    return [(axis[1:] + axis[:-1]) / 2 for axis in axes]


def unit_vectors(system, axes):
    """Indexed [k, j, i, coordinate, Cartesian component]."""
    _, second, third = np.moveaxis(box_points(*axes), -1, 0)
    theta, phi = (second, third) if system == "Spherical" else (np.pi / 2, second)
    out = vectors(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta))
    east = vectors(-np.sin(phi), np.cos(phi), 0)
    south = np.cross(east, out)
    return np.stack([out, south, east] if system == "Spherical" else [out, east, -south], axis=-2)


def own_components(system, on_cells=False):
    """The test field's components in a system, and the same in Cartesian ones."""
    _, axes, mesh = SYSTEMS[system]
    axes = middles(axes) if on_cells else axes
    b = force_free(mesh(*axes))
    return np.einsum("...ij,...j", unit_vectors(system, axes), b), b


def scalars(names, b):
    return dict(zip(names.split(), np.moveaxis(b, -1, 0)))


def reindex(values, order):
    return values.transpose(*[2 - axis for axis in order[::-1]], 3)


def prepare(grid, **properties):
    return simple.USlipPrepareField(Input=source(grid), **properties)


def slope(values, axes, axis):
    return np.gradient(values, axes[axis], axis=2 - axis, edge_order=2)


def curl_of_own_components(axes, h=(1, 1, 1)):
    """`h` holds the scale factors."""
    return lambda v: vectors(*[
        (slope(h[k] * v[..., k], axes, j) - slope(h[j] * v[..., j], axes, k)) / (h[j] * h[k])
        for j, k in ((1, 2), (2, 0), (0, 1))])


def curl_of_cartesian_components(axes, h, units):
    return lambda v: sum(np.cross(units[..., a, :], slope(v, axes, a)) / h[a][..., None]
                         for a in range(3))


def numpy_sigma(b, curl):
    unit = b / norm(b)[..., None]
    return np.cross(unit, np.cross(unit, curl(curl(b)))) / norm(b)[..., None]


def interior_difference(ours, theirs, margin=2):
    """In the root-mean-square norm, relative."""
    inside = (slice(margin, -margin),) * 3
    return np.linalg.norm((ours.reshape(theirs.shape) - theirs)[inside]) / np.linalg.norm(
        theirs[inside])


class PrepareField(harness.TestCase):
    def check(self, proxy, expected, name="B"):
        assert_near(array(output(proxy), name), expected.reshape(-1, 3), 3e-13)

    def test_three_scalars_give_the_vector_exactly(self):
        b = force_free(box_points(R, THETA, PHI)).astype("f")
        for names in ("Bx By Bz", "b_1 b_2 b_3", "BX1 BX2 BX3", "Bcc1 Bcc2 Bcc3"):
            grid = rectilinear(R, THETA, PHI, **scalars(names, b), V=2 * b)
            result = array(output(prepare(grid)), "B")
            self.assertEqual(result.tobytes(), b.tobytes())
            self.assertFalse(grid.GetPointData().HasArray("B"))
        grid = rectilinear(R, THETA, PHI, **scalars("u w v", b))
        self.check(prepare(grid, Component1="u", Component2="w", Component3="v", ResultName="V"), b,
                   "V")

    def test_b_and_v_are_each_converted_once(self):
        own, b = own_components("Spherical")
        box = rectilinear(R, THETA, PHI, **scalars("B1 B2 B3", own), V=2 * own)
        first = prepare(box, Coordinates="Spherical")
        second = simple.USlipPrepareField(Input=first, MagneticField=["POINTS", "V"],
                                          Basis="Spherical", ResultName="V")
        box = rectilinear(R, THETA, PHI, **scalars("vr vt vp", 2 * own), B=own)
        v_first = prepare(box, Coordinates="Spherical", Component1="vr", Component2="vt",
                          Component3="vp", ResultName="V")
        for proxy in (first, second, simple.USlipPrepareField(Input=v_first, Basis="Spherical")):
            self.check(proxy, b)
            self.check(proxy, 2 * b, "V")

    def test_vectors_that_are_left_are_named(self):
        own, b = own_components("Spherical")
        first = prepare(structured(shell_points(R, THETA, PHI), **scalars("Br Bt Bp", own), V=own))
        output(first)
        self.assert_warned("not converted", "'V'", "untick Convert Other Vectors")
        first.ConvertOtherVectors = 0
        second = simple.USlipPrepareField(Input=first, MagneticField=["POINTS", "V"],
                                          Basis="Spherical", ResultName="V")
        self.check(second, b)
        self.check(second, b, "V")
        second.Input = simple.Transform(Input=first)  # which drops the label of B
        self.check(second, b)
        self.assertEqual(self.take_messages(), [])
        output(prepare(rectilinear(R, THETA, PHI, B=own, V=own.astype("i4")),
                       Coordinates="Spherical"))
        self.assert_warned("not converted", "'V'")

    def test_a_second_filter_asks_too_which_way_theta_points(self):
        own, b = own_components("Spherical")
        north = own * [1, -1, 1]
        box = rectilinear(R, np.pi / 2 - THETA, PHI, **scalars("Br Bt Bp", north),
                          **scalars("vr vt vp", north))
        second = simple.USlipPrepareField(
            Input=prepare(box, Coordinates="Spherical", PolarAxis="Latitude",
                          ThetaComponent="Northward"),
            Component1="vr", Component2="vt", Component3="vp", ResultName="V")
        self.assert_refused(second, "Theta Component")
        second.ThetaComponent = "Northward"
        self.check(second, b, "V")

    def test_boxes_in_every_axis_order_on_points_and_cells(self):
        for system, order, on_cells in itertools.product(
                SYSTEMS, itertools.permutations(range(3)), (False, True)):
            names, axes, mesh = SYSTEMS[system]
            own, b = (reindex(values, order) for values in own_components(system, on_cells))
            settings = {"Coordinates": system,
                        system + "Axes": ", ".join(names[axis] for axis in order)}
            for arrays, choice in ((scalars(" ".join("B" + name for name in names), own), {}),
                                   (scalars("b1 b2 b3", own[..., order]), {}),
                                   ({"B": own}, {"ComponentOrder": "Standard"})):
                box = attach(rectilinear(*[axes[axis] for axis in order]), on_cells, **arrays)
                proxy = prepare(box, **settings, **choice)
                self.check(proxy, b)
            assert_near(points(output(proxy)), reindex(mesh(*axes), order).reshape(-1, 3), 1e-14)

    def test_degrees_latitude_and_logarithms_in_image_data(self):
        own, b = own_components("Spherical")
        image = vtkImageData()
        image.SetDimensions(4, 5, 7)
        image.SetOrigin(0, -90, 0)
        image.SetSpacing(np.log(2) / 3, 45, 60)
        attach(image, B=own[:, ::-1] * (1, -1, 1), V=2 * own[:, ::-1] * (1, -1, 1))
        settings = dict(Coordinates="Spherical", AngleUnit="Degrees", PolarAxis="Latitude",
                        RadialAxis="ln r")
        self.assert_refused(prepare(image, **settings), "Theta Component")
        proxy = prepare(image, ThetaComponent="Northward", **settings)
        self.check(proxy, b[:, ::-1])
        self.check(proxy, 2 * b[:, ::-1], "V")
        assert_near(array(image, "B"), (own[:, ::-1] * (1, -1, 1)).reshape(-1, 3))
        box = structured(box_points(np.log10(R), np.cos(THETA), PHI), B=b)
        proxy = prepare(box, Coordinates="Spherical", PolarAxis="Sine Latitude",
                        RadialAxis="log10 r", Basis="Cartesian")
        self.check(proxy, b)
        assert_near(points(output(proxy)), shell_points(R, THETA, PHI).reshape(-1, 3), 1e-14)

    def test_curved_meshes_in_their_own_basis(self):
        for system, on_cells in itertools.product(SYSTEMS, (False, True)):
            _, axes, mesh = SYSTEMS[system]
            own, b = own_components(system, on_cells)
            self.check(prepare(attach(structured(mesh(*axes)), on_cells, B=own), Basis=system), b)
            numbered = attach(structured(mesh(*axes)), on_cells, **scalars("b1 b2 b3", own))
            self.check(prepare(numbered), b)

    def test_a_basis_that_is_not_the_meshs(self):
        b = own_components("Spherical")[1]
        units = unit_vectors("Cylindrical", (R, PHI, THETA)).swapaxes(0, 1)
        own = np.einsum("...ij,...j", units, b)
        self.check(prepare(structured(shell_points(R, THETA, PHI), B=own), Basis="Cylindrical"), b)
        places = box_points(R, Z, Z)
        self.check(prepare(rectilinear(R, Z, Z, B=vectors(norm(places), 0, 0)), Basis="Spherical"),
                   places)

    def test_a_composite(self):
        own, b = own_components("Spherical")
        parts = [rectilinear(R, THETA, PHI[k:k + 4], B=own[k:k + 4]) for k in (0, 3)]
        result = output(simple.USlipPrepareField(Input=blocks(parts), Coordinates="Spherical"))
        assert_near(array(result.GetBlock(1), "B"), b[3:].reshape(-1, 3), 2e-13)

    def test_a_single_plane_reaches_uslip_with_its_geometry(self):
        r = np.linspace(0, 2, 9)
        own = vectors(0, box_points(r, [0], Z)[..., 0], 1)
        for proxy in (prepare(rectilinear(r, [0.0], Z, B=own), Coordinates="Cylindrical"),
                      prepare(structured(cylinder_points(r, [0], Z), B=own), Basis="Cylindrical")):
            assert_near(array(output(simple.USlip(Input=proxy)), "CurlB"), (0, 0, 2), 5e-14)

    def test_a_box_that_looks_like_a_sphere_or_a_cylinder_is_said(self):
        axes = np.linspace(1, 2, 17), np.linspace(0.5, 1.5, 17), np.linspace(0, 1, 17)

        def prepare(b, **properties):
            box = rectilinear(*axes, **scalars("Bcc1 Bcc2 Bcc3", b))
            output(simple.USlipPrepareField(Input=source(box), **properties))

        for system, (_, _, mesh) in SYSTEMS.items():
            b = np.einsum("...ij,...j", unit_vectors(system, axes), force_free(mesh(*axes)))
            prepare(b)
            self.assert_warned(system.lower(), "set Coordinates")
            prepare(b, Basis="Cartesian")
            prepare(b, Coordinates=system)
        prepare(force_free(box_points(*axes)))

    def test_doubts_are_refused(self):
        own = own_components("Spherical")[0]
        box = rectilinear(R, THETA, PHI, **scalars("br bth bph", own))
        shell = structured(shell_points(R, THETA, PHI), B=own)
        self.assert_refused(prepare(box), "'br'", "set Coordinates")
        self.assert_refused(prepare(box, Component1="br"), "all three")
        self.assert_refused(prepare(box, Component1="br", Component2="bth", Component3="b"), "'b'")
        self.assert_refused(prepare(shell), "Choose the Basis")
        self.assert_refused(prepare(shell, Coordinates="Spherical"), "not a structured box")
        self.assert_refused(prepare(rectilinear(R, THETA, PHI, rho=own[..., 0])), "'rho'")
        for axes, words in (((R, np.degrees(THETA), PHI), "beyond a pole"),
                            ((R, THETA, np.degrees(PHI)), "more than a full turn"),
                            ((R - 2, THETA, PHI), "logarithm")):
            self.assert_refused(prepare(rectilinear(*axes, B=own), Coordinates="Spherical"), words)
        self.assert_refused(prepare(rectilinear(PHI, THETA, R, B=own), Coordinates="Spherical",
                                    SphericalAxes="phi, theta, r"), "Component Order")


class OtherCodes(harness.TestCase):
    """Each file reaches Sigma in two filters, and NumPy agrees in the interior."""

    def sigma(self, name, **properties):
        reader = simple.OpenDataFile(str(third_party("vtk/" + name)))
        grid = output(simple.USlip(Input=simple.USlipPrepareField(Input=reader), **properties))
        self.data = output(reader)
        return array(grid, "Sigma")

    def cell_field(self, stem, shape):
        return vectors(*[array(self.data, f"{stem}{n}").reshape(shape) for n in (1, 2, 3)])

    def check_box(self, ours, b, axes, tolerance=1e-6, margin=2):
        theirs = numpy_sigma(b, curl_of_own_components(axes))
        self.assertLess(interior_difference(ours, theirs, margin), tolerance)

    def test_pluto(self):
        ours = self.sigma("pluto_3d.0000.vtk")
        axes = middles([np.linspace(0, 2 * np.pi, n + 1) for n in (8, 10, 12)])
        self.check_box(ours, self.cell_field("Bx", (12, 10, 8)), axes)

    def test_active_region(self):
        ours = self.sigma("active_region_64.vti")
        b = array(self.data, "B").reshape(64, 64, 64, 3).astype(float)
        self.check_box(ours, b, [np.arange(64.0)] * 3)

    def test_idefix_of_three_cells_a_side(self):
        """Sigma is so small here that the rounding of the float32 axes shows."""
        ours = self.sigma("idefix_micro_orszagtang.vtk")
        axes = middles([np.linspace(0, 1, 4)] * 3)
        self.check_box(ours, self.cell_field("BX", (3, 3, 3)), axes, 1e-4, margin=1)

    def test_idefix_spherical(self):
        name = "idefix_spherical_mhd.0010.vtk"
        ours = self.sigma(name)
        axes = middles([np.geomspace(1, 2, 17), np.pi / 2 + np.linspace(-0.3, 0.3, 65),
                        np.linspace(0, 2 * np.pi, 65)])
        r, theta, _ = np.moveaxis(box_points(*axes), -1, 0)
        h = (np.ones_like(r), r, r * np.sin(theta))
        units = unit_vectors("Spherical", axes)
        own = self.cell_field("BX", (64, 64, 16))

        # NumPy's scale factor along phi is exact, and ours is off by step^2 / 6 in each pass.
        alike = numpy_sigma(np.einsum("...i,...ij", own, units),
                            curl_of_cartesian_components(axes, h, units))
        print(interior_difference(ours, alike))
        self.assertLess(interior_difference(ours, alike), 3e-3)

        # The textbook curl has another truncation error, and the run is barely resolved in phi.
        textbook = np.einsum("...i,...ij", numpy_sigma(own, curl_of_own_components(axes, h)), units)
        truncation = interior_difference(self.sigma(name, Scheme="Fourth Order"), alike)
        print(interior_difference(ours, textbook), truncation)
        self.assertLess(interior_difference(ours, textbook), truncation)


if __name__ == "__main__":
    harness.main()
