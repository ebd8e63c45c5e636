"""USlip Field Lines: the lines themselves, how they end, and what they carry."""
from pathlib import Path

import numpy as np
from numpy import linspace, pi
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData

import harness
import tracing as t
from harness import array, attach, box_points, output, source
from tracing import assert_near, box, ends, lines_from, norm, trace

DIFFUSION = Path(__file__).parent.parent / "data" / "diffusion"
ACROSS = linspace(-1, 1, 17)
UP = linspace(0, 2, 17)
TUBE_FOOT = (0.1 * np.e ** 2, 0.5 / np.e ** 2, 2)


def tube(field=t.hyperbolic, **more):
    return box(field, ACROSS, ACROSS, UP, **more)


def seed_index(line):
    return np.flatnonzero(line["ArcLength"] == 0)[0]


class Shape(harness.TestCase):
    def test_a_line_runs_along_b_from_wall_to_wall(self):
        line, = trace(tube(), [0.1 * np.e, 0.5 / np.e, 1])
        x, y, z = line["Points"].T
        assert_near(x, 0.1 * np.exp(z), 2e-8)
        assert_near(y, 0.5 * np.exp(-z), 2e-8)
        self.assertEqual((z[0], z[-1], ends(line)), (0, 2, (t.Z_LOW, t.Z_HIGH)))
        self.assertEqual(z[seed_index(line)], 1)
        chords = norm(np.diff(line["Points"], axis=0))
        assert_near(np.diff(line["ArcLength"]), chords, relative=1e-3)
        self.assertLess(chords.max(), 1.001 * (UP[1] - UP[0]))
        assert_near(line["Length"], chords.sum(), relative=5e-4)

    def test_each_direction_alone(self):
        for direction, heights, codes in (("FORWARD", (1, 2), (0, t.Z_HIGH)),
                                          ("BACKWARD", (0, 1), (t.Z_LOW, 0))):
            line, = trace(tube(), [0.1, 0.1, 1], IntegrationDirection=direction)
            self.assertEqual((tuple(line["Points"][[0, -1], 2]), ends(line)), (heights, codes))

    def test_arrays_of_the_input_are_sampled(self):
        grid = tube(Height=lambda p: p[..., 2].astype(np.float32),
                    Count=lambda p: np.rint(8 * p[..., 2]).astype(np.int32))
        line, = trace(grid, [0.1, 0.5, 0])
        assert_near(line["B"], t.hyperbolic(line["Points"]), 1e-14)
        assert_near(line["Height"], line["Points"][:, 2], 5e-7)
        assert_near(line["Count"], 8 * line["Points"][:, 2], 1e-13)
        self.assertEqual(line["Height"].dtype, np.float32)
        self.assertNotIn("VSlip", line)

    def test_stretched_and_descending_axes(self):
        grid = box(t.hyperbolic, np.sinh(linspace(3, -3, 40)) / 10, ACROSS[::-1],
                   2 * linspace(0, 1, 50) ** 3)
        line, = trace(grid, [0.1, 0.5, 0])
        assert_near(line["Points"][-1], TUBE_FOOT, 1e-8)
        assert_near(line["B"], t.hyperbolic(line["Points"]), 1e-14)
        self.assertEqual(ends(line), (t.Z_LOW, t.Z_HIGH))

    def test_a_seed_under_cell_data_starts_on_the_first_centres(self):
        image = vtkImageData()
        image.SetDimensions(17, 17, 18)
        image.SetSpacing(0.125, 0.125, 0.125)
        image.SetOrigin(-1, -1, -0.0625)
        centres = (ACROSS[1:] + ACROSS[:-1]) / 2
        attach(image, on_cells=True, B=t.hyperbolic(box_points(centres, centres, UP)))
        line, = trace(source(image), [0.1, 0.5, -0.0625])
        assert_near(line["Points"][[0, -1]], [(0.1, 0.5, 0), TUBE_FOOT], 5e-8)

    def test_a_direction_of_symmetry_has_no_walls(self):
        line, = trace(box(t.shear, ACROSS, np.array([0.0]), UP), [0.5, 7, 0])
        assert_near(line["Points"][-1], (0.5, 8, 2), 1e-12)

    def test_a_line_goes_on_into_the_next_periodic_copy(self):
        field = t.of_xyz(lambda x, y, z: (-10, 0, 1 + 0.5 * np.cos(x)))
        for x in (t.full_turn(64), linspace(0, 2 * pi, 65)):
            line, = trace(box(field, x, ACROSS, UP), [0, 0, 0], PeriodicX=1)
            x, _, z = line["Points"].T
            assert_near(z, -(x + 0.5 * np.sin(x)) / 10, 1e-4)
            assert_near(line["B"], field(line["Points"]), 1e-3)
            self.assertLess(x[-1], -6 * pi)

    def test_a_circle_keeps_its_radius_for_a_hundred_turns(self):
        line, = trace(tube(t.circles), [0.75, 0, 1], MaximumLength=150 * pi,
                      IntegrationDirection="FORWARD")
        self.assert_warned("1 reached the Maximum Length")
        assert_near(norm(line["Points"][:, :2]), 0.75, 1e-6)
        self.assertEqual(line["Length"], 150 * pi)


class Walls(harness.TestCase):
    def test_a_loop_smaller_than_a_cell_comes_back_to_the_floor(self):
        for half_width in (0.3, 1e-2, 1e-4):
            arcade = tube(t.of_xyz(lambda x, y, z: (1, 0, -x)))
            line, = trace(arcade, [-half_width, 0, 0])
            assert_near(line["Points"][-1], (half_width, 0, 0), relative=1e-3)

    def test_a_line_that_dips_through_the_floor_within_a_step_ends_there(self):
        dips = tube(t.of_xyz(lambda x, y, z: (1, 0, x)))
        starts = linspace(-0.9, -0.5, 20)
        for lowest, end in ((-1e-4, t.Z_LOW), (1e-4, t.X_HIGH)):
            lines = trace(dips, t.vectors(starts, 0, starts ** 2 / 2 + lowest))
            self.assertEqual({line["ForwardEnd"] for line in lines}, {end})

    def test_a_line_that_lies_in_a_curved_wall_stays_there(self):
        grid = t.curved(t.gold_hoyle, t.cylinder_points(linspace(0.5, 1, 5), t.full_turn(16), UP))
        for line in trace(grid, [[0.5, 0, 1], [0, 1, 1]]):
            self.assertEqual(ends(line), (t.Z_LOW, t.Z_HIGH))


class Endings(harness.TestCase):
    def test_every_unfinished_line_keeps_its_place_and_says_why(self):
        axis = linspace(-1, 1, 21)
        data = t.box_grid(t.linear_null, axis, axis, axis)
        data.GetPointData().GetArray("B").SetTuple3(data.FindPoint((0.8, 0, 0)), np.nan, 0, 0)
        seeds = [[0, 0, 0.55], [0.25, 0, 0.3], [0, 0.5, 0.5], [0, 0, 1.2], [np.nan, 0, 0],
                 [0, 0, 0]]
        lines = trace(source(data), seeds)
        self.assert_warned("5 of 6", "2 ran into a null", "1 met bad data", "2 had a seed outside")
        self.assertEqual([ends(line) for line in lines],
                         [(t.Z_HIGH, t.NULL), (t.Z_HIGH, t.BAD_DATA), (t.Z_HIGH, t.Y_HIGH),
                          (t.OUTSIDE,) * 2, (t.OUTSIDE,) * 2, (t.NULL,) * 2])
        self.assertEqual([line["SeedIds"] for line in lines], list(range(6)))
        assert_near(lines[0]["Points"][-1], 0, 1e-7)
        assert_near(lines[1]["Points"][-1, 0], 0.7, 2e-7)
        assert_near(lines[3]["Points"], seeds[3])
        for line in lines[3:5]:
            self.assertTrue(np.isfinite(line["Points"]).all())
            self.assertTrue(np.isnan([*line["ArcLength"], *line["B"].flat, line["Length"]]).all())

    def test_a_spiral_into_a_null_ends_there(self):
        axis = linspace(-1, 1, 16)
        spiral = box(t.of_xyz(lambda x, y, z: (-x - 5 * y, 5 * x - y, 2 * z)), axis, axis,
                     linspace(-1, 1, 3))
        line, = trace(spiral, [0.5, 0, 0], IntegrationDirection="FORWARD")
        self.assert_warned("1 ran into a null")
        assert_near(line["Length"], 0.5 * np.sqrt(26), relative=1e-4)

    def test_endless_lines_stop_by_themselves(self):
        for field, periodic in ((t.along_x, 1), (t.circles, 0)):
            line, = trace(tube(field), [0.5, 0, 1], PeriodicX=periodic)
            self.assert_warned("1 reached the Maximum Length")
            self.assertEqual(ends(line), (t.LENGTH, t.LENGTH))
            assert_near(line["Length"], 20 * np.sqrt(12), relative=1e-14)

    def test_a_cap_on_steps(self):
        line, = trace(tube(), [0.1, 0.5, 0], MaximumSteps=2)
        self.assert_warned("1 ran out of steps")
        self.assertEqual(ends(line), (t.Z_LOW, t.STEPS))


class Slip(harness.TestCase):
    def slipping_tube(self, sign=1, **properties):
        across = linspace(-2, 2, 96)
        grid = box(lambda p: sign * t.gold_hoyle(p), across, across, linspace(0, 2 * pi, 9))
        return simple.USlip(Input=grid, **properties)

    def test_gold_hoyle(self):
        line, = trace(self.slipping_tube(), [1, 0, 0])
        z = line["Points"][:, 2]
        exact = t.vectors(1 - np.cos(z), -np.sin(z), z)
        for name in ("VSlip", "VSlipAlpha"):
            assert_near(line[name], exact, 0.01 * 2 * pi)
        assert_near(line["VSlipMagnitude"], norm(line["VSlip"]), 1e-14)
        assert_near(line["SigmaMagnitude"], 1, 0.01)

    def test_reversing_b_changes_no_slip(self):
        line, reverse = (trace(self.slipping_tube(sign), [1, 0, 2], ComputeTransportedSlip=1)[0]
                         for sign in (1, -1))
        for name in ("Points", "VSlip", "VSlipAlpha", "VSlipTransported"):
            assert_near(reverse[name][::-1], line[name], 1e-13)
        assert_near(reverse["ArcLength"][::-1], -line["ArcLength"], 1e-13)

    def test_physical_units_give_a_speed(self):
        scaled, = trace(self.slipping_tube(), [1, 0, 0])
        line, = trace(self.slipping_tube(Units="SI", LengthScale=7.5e6, Resistivity=11.9),
                      [1, 0, 0])
        assert_near(line["VSlip"][-1, 2], scaled["VSlip"][-1, 2] * 11.9 / (4e-7 * pi * 7.5e6),
                    relative=2e-7)
        assert_near(line["Length"], scaled["Length"], relative=1e-8)

    def test_a_sheet_two_cells_thick_is_resolved_on_a_straight_line(self):
        x = linspace(0, 100, 101)
        sheet = t.of_xyz(lambda x, y, z: (0, np.where(np.abs(x - 70) < 0.5, 1.0, 0.0), 0))
        lines = trace(box(t.along_x, x, ACROSS, UP, Sigma=sheet),
                      t.vectors(linspace(1, 3, 201), 0, 1))
        assert_near([line["VSlip"][-1, 1] for line in lines], 1, 0.01)
        self.assert_warned("no record of its units")

    def test_a_nan_in_sigma_does_not_stop_a_line(self):
        holed = t.of_xyz(lambda x, y, z: (np.where(z == 1, np.nan, 1), 0, 0))
        line, = trace(tube(Sigma=holed), [0.1, 0.5, 0])
        assert_near(line["Points"][-1], TUBE_FOOT, 5e-8)
        self.assertTrue(np.isfinite(line["VSlip"][1, 0]) and np.isnan(line["VSlip"][-1, 0]))
        self.assert_messages(["no record of its units"], ["slip is not finite on 1"])

    def test_transported_slip_predicts_how_a_simulation_moved_its_lines(self):
        files = sorted(str(path) for path in DIFFUSION.glob("*.sdf"))
        run = simple.Lare3dReader(FileNames=files)
        slip = simple.USlip(Input=run, PeriodicX=1, PeriodicY=1, PeriodicZ=1,
                            Scheme="Fourth Order", Resistivity=0.02)
        times = list(run.TimestepValues)
        low, high = np.reshape(output(slip).GetBounds(), (3, 2)).T
        seeds = np.random.default_rng(1).uniform(low, high, (200, 3))
        for direction, end in (("FORWARD", -1), ("BACKWARD", 0)):
            filter_ = lines_from(slip, seeds, IntegrationDirection=direction, MaximumLength=5,
                                 ComputeTransportedSlip=1)
            snapshots = [t.split_lines(output(filter_, time)) for time in times]
            self.assertEqual(len(self.take_messages()), 2)
            place, field, predicted = (np.array([[line[name][end] for line in lines]
                                                 for lines in snapshots])
                                       for name in ("Points", "B", "VSlipTransported"))
            along = field.sum(0) / norm(field.sum(0))[:, None]
            moved = (place[1] - place[0]) / (times[1] - times[0])
            moved -= along * (moved * along).sum(-1, keepdims=True)
            self.assertLess(np.linalg.norm(predicted.mean(0) - moved) / np.linalg.norm(moved), 0.03)


class Use(harness.TestCase):
    def test_default_seeds_give_lines_coloured_by_slippage(self):
        slip = simple.USlip(Input=simple.USlipAnalyticField(Resolution=[16, 16, 16]))
        slip.UpdatePipeline()
        for seed_type in ("Line", "Point Cloud"):
            data = output(simple.USlipFieldLines(Input=slip, SeedType=seed_type))
            self.assertGreater(array(data, "Length").max(), 4)
            self.assertEqual(data.GetPointData().GetScalars().GetName(), "SigmaMagnitude")

    def test_moving_seeds_leaves_the_grid_alone_and_a_new_grid_is_noticed(self):
        field = simple.USlipAnalyticField(Field="Shear", Resolution=[8, 8, 8])
        slip = simple.USlip(Input=field)
        lines = simple.USlipFieldLines(Input=slip, SeedType="Point Cloud")
        lines.SeedType.Radius, lines.SeedType.NumberOfPoints = 0, 1
        for x, rate in ((0.25, 1), (0.5, 1), (0.5, -1)):
            before = output(slip).GetMTime()
            lines.SeedType.Center, field.ShearRate = (x, 0, 0), rate
            assert_near(harness.points(output(lines))[-1], (x, 2 * x * rate, 2), 5e-14)
            self.assertEqual(output(slip).GetMTime() == before, rate == 1)
        lines.PeriodicZ = 1
        self.assertEqual(array(output(lines), "ForwardEnd")[0], t.Y_LOW)

    def test_no_seeds_give_no_lines(self):
        self.assertEqual(output(lines_from(tube(), [])).GetNumberOfCells(), 0)

    def test_refusals(self):
        seed = [0.1, 0.1, 1]
        self.assert_refused(lines_from(tube(), seed, Tolerance=0), "tolerance is 0")
        self.assert_refused(lines_from(tube(), seed, MaximumLength=-1), "maximum length is -1")
        self.assert_refused(lines_from(tube(), seed, MaximumSteps=0), "steps is 0")
        self.assert_refused(lines_from(tube(), seed, ComputeTransportedSlip=1), "Apply USlip")
        self.assert_refused(lines_from(simple.Sphere(), seed), "structured")

    def test_lines_beyond_memory_are_refused_and_the_next_apply_works(self):
        lines = lines_from(tube(t.circles), np.tile([0.5, 0, 1], (2000000, 1)), MaximumLength=3000)
        self.assert_refused(lines, "field lines with about", "the limit is")
        lines.SeedSource = harness.point_source([0.9, 0.9, 1])
        self.assertEqual(output(lines).GetNumberOfCells(), 1)


if __name__ == "__main__":
    harness.main()
