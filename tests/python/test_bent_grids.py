"""Seeds in curvilinear grids that go far round within a few cells."""
import itertools

import numpy as np

import fields
import runner
import uslip
from fields import mesh, vectors

TURN = 2 * np.pi


def torus(r, theta, phi):
    off_axis = 2 + r * np.cos(theta)
    return vectors(off_axis * np.cos(phi), off_axis * np.sin(phi), r * np.sin(theta))


def oblate_shell(r, theta, phi):
    return vectors(r * np.sin(theta) * np.cos(phi), r * np.sin(theta) * np.sin(phi),
                   0.8 * r * np.cos(theta))


def elliptic_ring(r, phi, z):
    return vectors(1.4 * r * np.cos(phi), r * np.sin(phi), z)


class Seeds(fields.TestCase):
    def test_the_centre_of_every_cell_is_found(self):
        for shape, spans in [(torus, [(0.3, 1, 7), (0, TURN, 17), (0, TURN, 25)]),
                             (oblate_shell, [(1, 2.5, 12), (0.2, 2.9, 13), (0, TURN, 17)]),
                             (oblate_shell, [(1, 1.05, 5), (0.2, 2.9, 30), (0, TURN, 39)]),
                             (elliptic_ring, [(0.2, 2, 20), (0, TURN, 17), (0, 1, 9)])]:
            with self.subTest(spans=spans):
                points = shape(*np.moveaxis(mesh(*(np.linspace(*span) for span in spans)), -1, 0))
                corners = itertools.product([slice(1, None), slice(-1)], repeat=3)
                centres = sum(points[corner] for corner in corners) / 8
                along = np.array([2, 3, 6]) / 7
                field = uslip.Field.curvilinear(points, 0 * points + along, geometry="curvilinear")
                found = field.map(centres, photosphere="low x")
                self.assert_near(np.cross(found.forward_foot - centres, along), 0, 1e-4)


runner.main()
