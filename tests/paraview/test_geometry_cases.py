"""Grids in any position, their seams and their photospheres."""
import numpy as np
from paraview import simple

import harness
from harness import box_points, output, point_source, points, rectilinear, source, structured
from tracing import assert_near, cylinder_points, full_turn, vectors


def advect(flow, seeds, **properties):
    return simple.USlipAdvectFootpoints(Input=flow, SeedSource=point_source(seeds), **properties)


class Photosphere(harness.TestCase):
    def test_footpoints_of_a_run_in_x_and_y_stay_on_the_lowest_y(self):
        x, y = np.linspace(-2, 2, 17), np.linspace(0, 2, 9)
        along = box_points(x, y, [0])[..., 0]
        flow = source(rectilinear(x, y, [0.0], V=vectors(-0.1 * along, 0.2, 0.3 * along)))
        assert_near(points(output(advect(flow, [(1, 0, 0)]), 2)),
                    [(np.exp(-0.2), 0, 3 * (1 - np.exp(-0.2)))], 1e-7)

    def test_footpoints_of_a_disc_stay_on_its_inner_edge(self):
        mesh = cylinder_points(np.linspace(2, 3, 5), full_turn(64), [0])
        flow = source(structured(mesh, V=np.cross((0, 0, 1), mesh) + mesh + (0, 0, 0.5)))
        assert_near(points(output(advect(flow, [(2.5, 0, 0)], Geometry="Cylindrical"), 2)),
                    [(2 * np.cos(2), 2 * np.sin(2), 1)], 2e-5)


if __name__ == "__main__":
    harness.main()
