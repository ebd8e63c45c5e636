"""Results on the polar axis, at the centre of a ball and beside walls are second-order accurate."""
import numpy as np
from paraview import simple

import harness
from harness import array, attach, box_points, output, points, source, structured
from tracing import (assert_near, blocks, curved, cylinder_points, full_turn, gold_hoyle,
                     hyperbolic, norm, of_xyz, shell_points, trace_map, vectors)

THETA = np.linspace(0, np.pi, 25)
PHI = np.linspace(0, 2 * np.pi, 25)
RADII = np.linspace(1, 2.5, 20)


def bent_null(at):
    """At the null its Jacobian is diag(1, 2, -3), but a cell away it is far from that."""
    bent = of_xyz(lambda x, y, z: (x + x * x + y * z, 2 * y + y * y - x * z, z * z - 3 * z + x * y))
    return lambda p: bent(p - at)


def round_null(height):
    """The same about the axis, with diag(1, 1, -2)."""
    bent = of_xyz(lambda x, y, z: (x * (1 + z), y * (1 + z), -2 * z - z * z + x * x + y * y))
    return lambda p: bent(p - (0, 0, height))


def middles(values):
    return (values[1:] + values[:-1]) / 2


class Jacobians(harness.TestCase):
    def check(self, grid, at, expected, bound, **properties):
        found = output(simple.USlipNullPoints(Input=grid, **properties))
        nearest = np.argmin(norm(points(found) - at))
        assert_near(array(found, "Jacobian")[nearest], np.diag(expected).ravel(), bound)

    def test_on_and_beside_the_axis(self):
        shell = shell_points(RADII, THETA, PHI)
        tube = (np.linspace(0, 0.7, 10), PHI, RADII)
        for positions, properties in [
                (shell, {}), (cylinder_points(*tube), {}),
                (cylinder_points(middles(tube[0]), full_turn(15), RADII), {}),
                (cylinder_points(*tube) * (1, 0.8, 1), dict(Geometry="Curvilinear"))]:
            for at in [(0, 0, 1.72), (0.01, 0.02, 1.78), (-0.04, 0.03, 1.01)]:
                with self.subTest(at=at, shape=positions.shape):
                    self.check(curved(bent_null(at), positions), at, (1, 2, -3), 0.03, **properties)

    def test_the_spine_above_the_pole_of_a_dipole(self):
        shell = shell_points(RADII, THETA, PHI)
        r = norm(shell)[..., None]
        for height in (1.71, 1.75, 1.78):
            b = 3 * shell[..., 2:] * shell / r ** 5 - vectors(0, 0, 1) * (r ** -3 + 2 / height ** 3)
            found = output(simple.USlipNullPoints(Input=source(structured(shell, B=b))))
            assert_near(abs(array(found, "Eigenvalues")[:, 0]), 6 / height ** 4, relative=0.012)

    def test_on_the_edge_of_a_meridional_plane(self):
        plane = cylinder_points(np.linspace(0, 0.7, 10), [0.4], RADII)
        across = vectors(-np.sin(0.4), np.cos(0.4), 0)
        for height in (1.72, 1.78):
            found = output(simple.USlipNullPoints(Input=curved(round_null(height), plane),
                                                  Geometry="Cylindrical"))
            assert_near(array(found, "Jacobian")[0].reshape(3, 3),
                        np.diag([1, 1, -2]) - np.outer(across, across), 0.004)

    def test_at_the_centre_of_a_ball(self):
        at = (0.01, 0.02, -0.015)
        ball = shell_points(np.linspace(0, 0.7, 8), THETA, PHI)
        self.check(curved(bent_null(at), ball), at, (1, 2, -3), 0.01)

    def test_beside_a_wall(self):
        at = (0.005, 0.395, 0.01)
        self.check(curved(bent_null(at), box_points(*[np.linspace(0, 0.4, 5)] * 3)), at, (1, 2, -3),
                   0.003)


class AveragedToPoints(harness.TestCase):
    def grid(self, field, parts):
        r, z = np.linspace(0, 2, 33), np.linspace(0, 1, 9)
        turn = np.linspace(0, 2 * np.pi, 49)
        turns = [turn] if parts == 1 else [turn[:6], turn[5:]]
        grids = [attach(structured(cylinder_points(r, phi, z)), on_cells=True,
                        B=field(cylinder_points(middles(r), middles(phi), middles(z))))
                 for phi in turns]
        return simple.CellDatatoPointData(Input=source(grids[0]) if parts == 1 else blocks(grids))

    def test_lines_beside_the_axis(self):
        seeds = np.array([(0.035, 0.026, 0.5), (0.005, 0.004, 0.5)])
        for parts in (1, 2):
            twist = trace_map(self.grid(gold_hoyle, parts), seeds)["Twist"]
            assert_near(2 * np.pi * twist, (1 + norm(seeds[:, :2]) ** 2) ** -0.5, relative=0.01)
            assert_near(trace_map(self.grid(hyperbolic, parts), seeds)["Q"], 2 * np.cosh(2),
                        relative=0.025)


harness.main()
