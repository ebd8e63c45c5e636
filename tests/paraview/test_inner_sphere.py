"""InnerRadius: lines that end on a planet or a star within the grid."""
import numpy as np

import harness
from harness import output, points
from tracing import (CLOSED, DISCONNECTED, INNER, OPEN, OUTER, OUTSIDE, Z_HIGH, Z_LOW, assert_near,
                     box, box_points, curved, cylinder_points, dipole, ends, full_turn, lines_from,
                     map_from, norm, of_xyz, on_sphere, shell_points, trace, trace_map, vectors)

SPHERE = 7
AXIS = np.linspace(-2, 2, 9)
upward = of_xyz(lambda x, y, z: (0, 0, 1))


def point_dipole(p):
    r = norm(p)[..., None]
    return (3 * p[..., 2:] * p / r ** 2 - (0, 0, 1)) / r ** 3


def uniform_grids():
    cube = box_points(AXIS, AXIS, AXIS)
    bent = cube + 0.1 * np.sin(cube[..., ::-1]) * (1, 1, 0)
    return (box(upward, AXIS, AXIS, AXIS), curved(upward, bent),
            curved(upward, cylinder_points(AXIS[4:], full_turn(12), AXIS)),
            box(upward, AXIS, [0.0], AXIS))


class InnerSphere(harness.TestCase):
    def test_a_dipole_is_closed_at_the_right_latitude(self):
        x = np.linspace(-4, 4, 64)
        found = trace_map(box(point_dipole, x, x, x), [(3, 0, 0)], InnerRadius=1)
        self.assertEqual((*ends(found), found["Connectivity"]), (SPHERE, SPHERE, CLOSED))
        feet = np.concatenate([found["BackwardFoot"], found["ForwardFoot"]])
        assert_near(norm(feet), 1, 1e-14)
        latitude = np.degrees(np.arccos(np.sqrt(1 / 3)))
        assert_near(np.degrees(np.arcsin(feet[:, 2])), (latitude, -latitude), 0.1)
        assert_near(found["Q"], 2, 1e-14)

    def test_feet_and_q_of_a_uniform_field_on_every_kind_of_grid(self):
        # Projecting the sphere onto a plane shrinks one direction by the cosine of the colatitude.
        cosine = np.array([1, 0.8, 0.5, 0.1])
        feet = on_sphere(0.7, np.arccos(cosine), 1.0)
        for grid in uniform_grids():
            found = trace_map(grid, feet * (1, 1, 0) + (0, 0, 1.9), InnerRadius=0.7)
            assert_near(found["BackwardEnd"], SPHERE)
            assert_near(found["Connectivity"], OPEN)
            assert_near(found["BackwardFoot"], feet, 1e-9)
            assert_near(found["Length"], 2 - feet[:, 2], 1e-9)
            assert_near(found["Q"], cosine + 1 / cosine, relative=2e-9)
            assert_near(found["QPerp"], 2, 1e-14)

    def test_no_step_jumps_over_the_edge_or_over_a_small_sphere(self):
        grid = box(upward, AXIS, AXIS, AXIS)
        heights = np.linspace(-1.9, -1.2, 15)
        for radius in (1, 0.01):
            for offset, end in ((0.9999, SPHERE), (1.0001, Z_HIGH)):
                found = trace_map(grid, vectors(offset * radius, 0, heights), InnerRadius=radius)
                assert_near(found["ForwardEnd"], end)

    def test_missing_data_inside_it_does_no_harm(self):
        x = np.linspace(-2, 2, 41)
        feet = on_sphere(1, np.linspace(0, 1.5, 40), np.linspace(0, 20, 40))
        for cells_clear, with_gradient in ((2, 0), (4, 1)):
            def hollow(p):
                return np.where(norm(p)[..., None] < 1 - 0.1 * cells_clear, np.nan, upward(p))
            found = trace_map(box(hollow, x, x, x), feet + (0, 0, 0.9), InnerRadius=1,
                              ComputeSquashingFactor=with_gradient, ComputeTwist=with_gradient,
                              ComputeVoltage=0)
            assert_near(found["BackwardFoot"], feet, 1e-9)
        assert_near(found["QPerp"], 2, 1e-14)

    def test_lines_stop_on_it_and_follow_a_new_radius(self):
        lines = lines_from(box(upward, AXIS, AXIS, AXIS), [(0, 0, 1.5)])
        for radius, lowest in ((1, 1), (0.5, 0.5), (0, -2)):
            lines.InnerRadius = radius
            assert_near(points(output(lines))[[0, -1], 2], (lowest, 2), 1e-14)

    def test_seeds_on_it_and_inside_it(self):
        grid = box(upward, AXIS, AXIS, AXIS)
        foot = np.array([0.6, 0, 0.8])
        for line in trace(grid, [foot, foot.astype("f"), 0.995 * foot], InnerRadius=1):
            self.assertEqual(ends(line), (SPHERE, Z_HIGH))
            assert_near(line["Points"][0], foot, 1e-7)
            assert_near(line["Length"], 1.2, 1e-7)
        for tracer in (trace, trace_map):
            found = tracer(grid, [0.9 * foot, (0, 0, 0)], InnerRadius=1)
            self.assert_warned("2 had a seed", "Inner Radius")
        assert_near(ends(found), OUTSIDE)

    def test_a_chosen_photosphere_still_counts(self):
        found = trace_map(box(upward, AXIS, AXIS, AXIS), [(0, 0, 1.5), (0, 0, -1.5)],
                          InnerRadius=1, Photosphere=Z_LOW)
        assert_near(found["Connectivity"], (DISCONNECTED, OPEN))

    def test_in_a_shell_above_on_and_below_its_inner_wall(self):
        grid = curved(dipole(), shell_points(np.geomspace(1, 2.5, 12), np.linspace(0, np.pi, 13),
                                             full_turn(8)))
        seeds = [(1.5, 0, 0), (0.1, 0, 2)]
        for radius, end in ((1.2, SPHERE), (1, SPHERE), (1 - 1e-7, SPHERE), (0.5, INNER)):
            found = trace_map(grid, seeds, InnerRadius=radius)
            assert_near(ends(found), [(end, end), (end, OUTER)])
            assert_near(found["Connectivity"], (CLOSED, OPEN))
            assert_near(norm(found["BackwardFoot"]), max(radius, 1), 2e-7)
        self.assert_warned("Inner Radius 0.5", "ignored")

    def test_a_radius_that_is_no_length_is_refused(self):
        grid = box(upward, AXIS, AXIS, AXIS)
        for radius in (-1, np.inf):
            self.assert_refused(map_from(grid, [(0, 0, 1)], InnerRadius=radius), "inner radius")


if __name__ == "__main__":
    harness.main()
