"""To PyVista and back. PyVista's own points say where each value must be."""
import gc
import importlib.util
import unittest

import numpy as np

import fields
import runner
import uslip
import wave_field
from fields import AXES, ORDERS, box, sigma_error, tube

if importlib.util.find_spec("pyvista"):
    import pyvista


def with_waves(mesh):
    mesh["B"] = wave_field.field(np.array(mesh.points))
    return mesh


@unittest.skipUnless(importlib.util.find_spec("pyvista"), "PyVista is not installed")
class PyVista(fields.TestCase):
    def test_grids_go_out_in_vtk_s_order(self):
        shell = np.linspace(1, 1.3, 8), np.linspace(1, 1.3, 9), np.linspace(0, 0.3, 10)
        b = wave_field.field(uslip.points(*shell, "spherical"))
        for store in ORDERS.values():
            for field in (box(wave_field.field, store=store),
                          uslip.Field.spherical(*shell, store(b), basis="cartesian")):
                mesh = field.slippage(scheme="fourth").to_pyvista()
                self.assertEqual(mesh.dimensions, field.b.shape[:3])
                self.assert_small(sigma_error(mesh["Sigma"], np.array(mesh.points)), 2e-3)

    def test_cells(self):
        centres = fields.mesh(*((axis[1:] + axis[:-1]) / 2 for axis in AXES))
        mesh = uslip.Field.cartesian(*AXES, centres).to_pyvista()
        self.assert_near(mesh.cell_data["B"], mesh.cell_centers().points, 1e-14)
        self.assert_near(uslip.from_pyvista(mesh).b, centres, 0)

    def test_grids_come_in_and_go_back(self):
        image = pyvista.ImageData(dimensions=(12, 13, 14), spacing=(0.06, 0.05, 0.04),
                                  origin=(0.1, 0.2, 0.3))
        image.extent = 2, 13, -3, 9, 0, 13
        turned = image.copy()
        turned.direction_matrix = [[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]]
        rectilinear = pyvista.RectilinearGrid(*AXES)
        for mesh in map(with_waves, (image, turned, rectilinear, turned.cast_to_structured_grid())):
            mesh["height"] = mesh.points[:, 2]
            rates = uslip.from_pyvista(mesh).slippage(scheme="fourth")
            self.assertTrue(np.shares_memory(rates.b, mesh["B"]))
            self.assert_small(sigma_error(rates.sigma, rates.points), 2e-3)
            self.assert_near(rates.height, rates.points[..., 2], 1e-6)
            self.assertIs(type(rates.to_pyvista()), type(mesh))
            self.assert_near(rates.to_pyvista().points, mesh.points, 1e-14)
            self.assertNotIn("Sigma", mesh.array_names)

    def test_blocks(self):
        halves = [with_waves(pyvista.RectilinearGrid(x, *AXES[1:]))
                  for x in (AXES[0][:12], AXES[0][11:])]
        whole = uslip.from_pyvista(pyvista.MultiBlock(halves)).slippage(scheme="fourth")
        self.assertEqual(len(whole.to_pyvista()), 2)
        for mesh in whole.to_pyvista():
            self.assert_small(sigma_error(mesh["Sigma"], np.array(mesh.points)), 2e-3)

    def test_an_unstructured_mesh_is_rebuilt(self):
        cells = with_waves(pyvista.RectilinearGrid(*AXES)).cast_to_unstructured_grid()
        rates = uslip.from_pyvista(cells).rebuild_grid().slippage(scheme="fourth")
        self.assert_small(sigma_error(rates.sigma, rates.points), 2e-3)

    def test_units_survive_the_journey(self):
        """Sigma is (0, eta / (mu0 L^2), 0) along the straight line at x = 0."""
        slab = box(lambda p: fields.vectors(0, p[..., 0]**2 / 2, 1.0))
        back = uslip.from_pyvista(slab.slippage(units="si", length_scale=1e6).to_pyvista())
        self.assert_near(back.map([0, 0, 0]).v_slip, [0, 1.2 / (0.4 * np.pi), 0], 1e-6)

    def test_seeds_keep_their_cells(self):
        ball = pyvista.Sphere(radius=0.1, center=(0, 0, 0.5), theta_resolution=6, phi_resolution=6)
        for seeds in ball, ball.cast_to_unstructured_grid():
            found = box(tube).map(seeds).to_pyvista()
            self.assertIs(type(found), type(seeds))
            self.assert_near(found.area, ball.area, 1e-14)
            self.assert_near(found["Q"], 2 * np.cosh(2.4), 3e-5)
        plane = box(tube).map(uslip.points([0, 0.1, 0.2], [0, 0.5], 0)).to_pyvista()
        self.assertEqual(plane.dimensions, (3, 2, 1))
        self.assert_near(plane["BackwardFoot"], plane.points, 1e-14)

    def test_lines_and_points(self):
        lines = box(tube).lines([[0, 0, 0], [0.1, 0.2, 0.3]])
        mesh = lines.to_pyvista()
        self.assertEqual((mesh.n_lines, mesh.n_cells, lines[1].to_pyvista().n_lines), (2, 2, 1))
        self.assert_near(mesh.compute_cell_sizes(vertex_count=False)["Length"], lines.length, 1e-3)
        self.assertEqual(box(tube).map([[0, 0, 0]] * 4).to_pyvista().n_verts, 4)
        self.assertEqual(box(tube).nulls().to_pyvista().n_points, 0)

    def test_each_side_outlives_the_other(self):
        field = uslip.from_pyvista(with_waves(pyvista.RectilinearGrid(*AXES)))
        gc.collect()
        mesh = field.slippage(scheme="fourth").to_pyvista().copy(deep=False)
        del field
        gc.collect()
        box(tube).slippage()
        self.assert_small(sigma_error(mesh["Sigma"], np.array(mesh.points)), 2e-3)

    def test_refusals(self):
        for words, mesh in ("no points", pyvista.PolyData()), ("no mesh", np.zeros(3)):
            with self.assert_refuses(words):
                uslip.from_pyvista(mesh)


runner.main()
