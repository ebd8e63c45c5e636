"""Periods that the magnetic field alone cannot show."""
import numpy as np

import fields
import runner
import uslip
from fields import mesh, vectors


class UniformField(fields.TestCase):
    def test_another_vector_shows_whether_the_last_plane_repeats(self):
        for planes in (32, 33):
            axes = np.arange(planes) * np.pi / 16, np.linspace(0, 1, 5), np.linspace(0, 1, 5)
            points = mesh(*axes)
            x = points[..., 0]
            field = uslip.Field.cartesian(*axes, vectors(0 * x, 0, 1), periodic="x", place=points,
                                          R=vectors(0, 0, np.sin(x)))
            sigma = field.slippage(non_ideal_term="R", scheme="fourth").sigma
            self.assert_near(sigma, vectors(0, np.cos(x), 0), 1e-4)


runner.main()
