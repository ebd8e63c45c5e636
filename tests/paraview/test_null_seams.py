"""Each null is listed once, and where it is, across seams and changes of resolution."""
import itertools

import numpy as np
from paraview import simple

import harness
from harness import attach, box_points, output, points, rectilinear, structured
from tracing import assert_near, blocks, curved, cylinder_points, of_xyz, vectors


def middles(axes):
    return [(x[1:] + x[:-1]) / 2 for x in axes]


def bent_null(place, bend):
    field = of_xyz(lambda x, y, z: (x + bend * (1.5 * y ** 2 + z ** 2), y + z ** 2 / 2,
                                    x ** 2 - 2 * z))
    return lambda p: field(p - place)


def halves(coarse, fine):
    """The axes of two unit cubes that meet at x = 0."""
    for cells, left in ((coarse, -1), (fine, 0)):
        across = np.linspace(-0.5, 0.5, cells + 1)
        yield left + np.linspace(0, 1, cells + 1), across, across


class NullsAtSeams(harness.TestCase):
    def assert_one_null(self, grid, place, tolerance):
        nulls = simple.USlipNullPoints(Input=grid)
        self.assertEqual(output(nulls).GetNumberOfPoints(), 1, place)
        assert_near(points(output(nulls)), place, tolerance)
        simple.Delete(nulls)

    def test_a_curvilinear_ring_that_closes_on_itself(self):
        r, phi, z = np.moveaxis(box_points(np.linspace(2, 4, 9), np.linspace(0, 2 * np.pi, 65),
                                           np.linspace(-1, 1, 9)), -1, 0)
        ring = vectors(1.2 * r * np.cos(phi), r * np.sin(phi), z + 0.1 * np.sin(phi))
        for place in ((3.4, -0.5, 0.3), (3.4, 0, 0.3), (-3.4, -0.5, -0.3)):
            self.assert_one_null(curved(lambda p: (p - place) * (1, 1, -2), ring), place, 1e-12)

    def test_a_refinement_jump_with_cell_data(self):
        sweep = (-0.0245, -0.038, *np.linspace(-0.05, -0.01, 9))
        for x, bend, fine in itertools.product(sweep, (1, -1), (16, 32)):
            place = (x, 0.09, 0.06)
            field = bent_null(place, bend)
            grids = [attach(rectilinear(*axes), on_cells=True, B=field(box_points(*middles(axes))))
                     for axes in halves(8, fine)]
            self.assert_one_null(blocks(grids), place, 0.02)

    def test_blocks_of_one_level_whose_samples_do_not_line_up(self):
        def axis(low, cells):
            return low + np.linspace(0, 1, cells + 1)

        left = (axis(-1, 8), axis(-0.5, 10), axis(-0.5, 8))
        abutting = (axis(0, 8), axis(-0.5, 8), axis(-0.5, 10))
        overlapping = (axis(-0.3, 8), axis(-0.46, 10), axis(-0.47, 8))
        for right, on_cells, x in itertools.product((abutting, overlapping), (False, True),
                                                    np.linspace(-0.14, 0.14, 9)):
            place = (x, 0.09, 0.06)
            field = bent_null(place, 1)
            grids = [attach(rectilinear(*axes), on_cells=on_cells,
                            B=field(box_points(*(middles(axes) if on_cells else axes))))
                     for axes in (left, right)]
            self.assert_one_null(blocks(grids), place, 0.02)

    def test_a_refinement_jump_across_the_polar_axis(self):
        def cylinder(field, cells, bottom):
            axes = (np.linspace(0, 0.5, cells // 2 + 1), np.linspace(0, 2 * np.pi, 2 * cells + 1),
                    bottom + np.linspace(0, 1, cells + 1))
            return attach(structured(cylinder_points(*axes)), on_cells=True,
                          B=field(cylinder_points(*middles(axes))))

        for z, bend in itertools.product(np.linspace(-0.045, -0.015, 11), (1, -1)):
            place = (0.005, 0.01, z)
            along_x = bent_null(place[::-1], bend)

            def field(p):
                return along_x(p[..., ::-1])[..., ::-1]
            self.assert_one_null(blocks([cylinder(field, 8, -1), cylinder(field, 16, 0)]), place,
                                 0.02)


if __name__ == "__main__":
    harness.main()
