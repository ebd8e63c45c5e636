"""A ring very near the axis, and a shell very near the centre, in blocks and in any position."""
import numpy as np
from paraview import simple

import harness
import wave_field
from harness import output, structured
from series import joined
from tracing import blocks, shell_points

BALL = shell_points(np.linspace(1e-3, 1, 15), np.linspace(2e-3, 3.14, 17),
                    np.linspace(0, 2 * np.pi, 33))
TURN = np.array([(0.6, -0.8, 0), (0.48, 0.36, -0.8), (0.64, 0.48, 0.6)])


def cut(values):
    return values[:10, :3], values[9:, :3], values[:, 2:, :7], values[:, 2:, 6:]


def sigma_on(parts):
    grids = [structured(part, B=wave_field.field(part)) for part in parts]
    return joined(output(simple.USlip(Input=blocks(grids))), "Sigma")


class Blocks(harness.TestCase):
    def test_they_give_the_result_of_one_grid(self):
        for ball in BALL, BALL @ TURN + (0.3, 0, -1):
            whole = sigma_on([ball])
            self.assertLess(wave_field.error(whole, ball), 0.3)
            expected = [part.reshape(-1, 3) for part in cut(whole.reshape(ball.shape))]
            np.testing.assert_allclose(sigma_on(cut(ball)), np.concatenate(expected), atol=2e-3)


harness.main()
