"""USlipOverview's four outputs, and the choices that it makes."""
import numpy as np
from paraview import simple

import harness
import scenes
import tracing as t
from harness import SAMPLE_DATA, array, attach, box_points, points, source
from scenes import grid, peak_at, ports, small_overview
from tracing import assert_near

SIDE = np.linspace(-1, 1, 25)
BOX = box_points(SIDE, SIDE, SIDE)
CENTRE = np.array([0.02, -0.03, 0.05])
# Interpolation along a cell's diagonal d misplaces a sphere of radius r by up to d^2 / (8 r).
SAG = 1.05 * 3 * (SIDE[1] - SIDE[0])**2 / (8 * 0.4)


def level_at(distance):
    return 1 / (1 + distance**2)


def dome(**properties):
    run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0002.sdf")])
    return run.TimestepValues, simple.USlip(Input=run, PeriodicX=1, PeriodicY=1, **properties)


def feet(lines):
    return [line["Points"][abs(line["ArcLength"]).argmin()] for line in split(lines)]


def split(lines):
    offsets = harness.vtk_to_numpy(lines.GetLines().GetOffsetsArray())[1:-1]
    return [dict(Points=p, ArcLength=s) for p, s in zip(
        np.split(points(lines), offsets), np.split(array(lines, "ArcLength"), offsets))]


class Isosurface(harness.TestCase):
    def check_ball(self, data, centre, error, is_closed=True, radius=0.4, **properties):
        surface = ports(small_overview(data, Level=level_at(radius), Clearance=0, **properties))[0]
        outward = points(surface) - centre
        assert_near(t.norm(outward), radius, error)
        assert_near(scenes.enclosed_volume(surface), 4 / 3 * np.pi * radius**3,
                    relative=4 * error / radius)
        cosines = (array(surface, "Normals") * outward).sum(1) / t.norm(outward)
        self.assertGreater(cosines.mean(), 0.99)
        self.assertGreater(cosines.min(), 0)
        self.assertEqual(surface.GetPointData().GetNormals().GetName(), "Normals")
        if is_closed:
            self.assertEqual(scenes.open_edges(surface), 0)

    def test_boxes_on_points_and_cells_whole_and_in_blocks(self):
        for on_cells in (False, True):
            for parts in ([BOX], [BOX[::-1]], [BOX[:, :, :13], BOX[:, :, 12:]]):
                grids = [grid(part, peak_at(CENTRE), on_cells=on_cells) for part in parts]
                self.check_ball(t.blocks(grids), CENTRE, SAG)

    def test_blocks_whose_axes_run_opposite_ways(self):
        low, high = BOX[:, :, :13], BOX[:, :, 12:]
        for on_cells in (False, True):
            for steps in ((1, -1), (-1, 1), (-1, -1)):
                grids = [grid(part[:, :, ::step], peak_at(CENTRE), on_cells=on_cells)
                         for part, step in zip((low, high), steps)]
                self.check_ball(t.blocks(grids), CENTRE, SAG, is_closed=steps[0] == steps[1])

    def test_a_grid_of_several_tiles(self):
        fine = np.linspace(-1, 1, 70)
        data = grid(box_points(fine, fine, fine), peak_at(CENTRE), is_box=True)
        self.check_ball(source(data), CENTRE, 0.001)

    def test_through_a_pole_and_a_seam(self):
        centre = np.array([0.05, 0, 1.6])
        shell = t.shell_points(np.linspace(1, 2.4, 22), np.linspace(0, np.pi, 60),
                               np.linspace(0, 2 * np.pi, 33))
        for positions, on_cells in ((shell, False), (shell[:-1], False), (shell, True)):
            self.check_ball(source(grid(positions, peak_at(centre), on_cells=on_cells)), centre,
                            0.015, is_closed=not on_cells)

    def test_a_curvilinear_grid(self):
        bent = BOX + 0.1 * np.sin(2 * np.roll(BOX, 1, axis=-1))
        self.check_ball(source(grid(bent, peak_at(CENTRE))), CENTRE, 0.01, Geometry="Curvilinear",
                        Photosphere="Low Z or Phi")

    def test_a_finer_block_replaces_what_it_covers(self):
        grids = [grid(BOX[::2, ::2, ::2], peak_at(CENTRE)), grid(BOX / 2, peak_at(CENTRE))]
        self.check_ball(t.blocks(grids), CENTRE, 0.002)

    def test_a_nan_takes_out_only_its_own_cells(self):
        def spoiled(p):
            return np.where(t.norm(p - BOX[12, 12, 17]) == 0, np.nan, peak_at(CENTRE)(p))

        surface = ports(small_overview(source(grid(BOX, spoiled)), Level=level_at(0.4)))[0]
        assert_near(t.norm(points(surface) - CENTRE), 0.4, SAG)
        assert_near(t.norm(array(surface, "Normals")), 1, 1e-6)
        self.assertTrue(0 < scenes.open_edges(surface) < 40)

    def test_a_plane_gets_a_closed_curve(self):
        curve = ports(small_overview(source(grid(BOX[:, 12:13], peak_at([0.02, 0, 0.05]))),
                                     Level=level_at(0.4)))[0]
        assert_near(t.norm(points(curve) - [0.02, 0, 0.05]), 0.4, SAG * 2 / 3)
        self.assertEqual(curve.GetNumberOfLines(), curve.GetNumberOfPoints())


class Choices(harness.TestCase):
    def test_a_broad_rate_gets_the_surface_round_a_tenth_of_the_volume(self):
        surface = ports(small_overview(source(grid(BOX, peak_at(CENTRE))), WallMargin=0))[0]
        assert_near(scenes.enclosed_volume(surface), 0.8, relative=0.03)
        self.assertEqual(array(surface, "Clearance"), 0)

    def test_a_layer_on_the_photosphere_is_left_out(self):
        def layered(p):
            return peak_at(CENTRE)(p) + 50 * (p[..., 2] < -0.9)

        surface, lines, *_ = ports(small_overview(source(grid(BOX, layered))))
        self.assertTrue(1 / 12 < array(surface, "Clearance") < 2 / 12)
        self.assertLess(t.norm(points(surface) - CENTRE).max(), 0.6)
        self.assertGreaterEqual(layered(np.array(feet(lines)[:4])).min(), array(surface, "Level"))

    def test_the_significant_rate_comes_first(self):
        data = grid(BOX, peak_at(-CENTRE))
        attach(data, SigmaSignificantMagnitude=peak_at(CENTRE)(BOX))
        for name, centre in (("Automatic", CENTRE), ("SigmaMagnitude", -CENTRE)):
            surface = ports(small_overview(source(data), RateArray=["POINTS", name],
                                           Level=level_at(0.4)))[0]
            assert_near(t.norm(points(surface) - centre), 0.4, SAG)

    def test_it_says_when_nothing_is_significant_or_slips(self):
        for name, words in (("SigmaSignificantMagnitude", "nothing is significant"),
                            ("SigmaMagnitude", "nowhere positive")):
            found = ports(small_overview(source(grid(BOX, lambda p: 0 * p[..., 0], name=name))))
            self.assert_warned(words)
            self.assertEqual(array(found[0], "Level"), 0)
            self.assertEqual([found[0].GetNumberOfPoints(), found[1].GetNumberOfLines()], [0, 6])

    def test_choices_are_held_through_time(self):
        times, slip = dome()
        overview = small_overview(slip)

        def choices(time):
            surface, lines, *_ = ports(overview, time)
            return np.append(feet(lines), array(surface, "Level"))

        last = choices(times[2])
        self.assertGreater(abs(choices(times[1])[-1] / last[-1] - 1), 0.01)
        overview.HoldChoices = 1
        assert_near(choices(times[2]), last)
        assert_near(choices(times[1]), last)


class Parts(harness.TestCase):
    def test_the_dome_in_any_units(self):
        levels = []
        for resistivity in (1, 1e-12):
            times, slip = dome(Resistivity=resistivity)
            overview = simple.USlipOverview(slip, Resolution=20)
            surface, lines, floor, nulls = ports(overview, times[2])
            levels.append(array(surface, "Level") / resistivity)
            self.assertEqual((lines.GetNumberOfLines(), nulls.GetNumberOfPoints()), (40, 1))
            self.assertEqual(set(array(floor, "Connectivity")), {0, 1})
            self.assertEqual([one.GetPointData().GetScalars().GetName() for one in (lines, floor)],
                             ["SigmaMagnitude", "SLogQ"])
        assert_near(*levels, relative=1e-6)

    def test_without_rates_it_computes_them(self):
        field = simple.USlipAnalyticField(Field="Wave", Resolution=[12, 12, 12])
        direct, after = (ports(small_overview(data)) for data in (field, simple.USlip(field)))
        for port in range(3):
            assert_near(points(direct[port]), points(after[port]), 1e-13)
        self.assert_refused(small_overview(simple.USlip(field, OutputSigmaMagnitude=0)),
                            "Output Sigma Magnitude")

    def test_a_plane_keeps_its_lines_and_has_its_x_point(self):
        data = grid(BOX[:, 12:13], peak_at(CENTRE), lambda p: (p - CENTRE) * [1, 0, -1] + [0, 1, 0])
        _, lines, _, nulls = ports(small_overview(source(data)))
        assert_near(points(lines)[:, 1], 0, 1e-14)
        assert_near(points(nulls), [CENTRE * [1, 0, 1]], 1e-13)

    def test_the_camera_looks_down_on_the_photosphere_and_just_holds_it(self):
        found = ports(small_overview(source(grid(BOX * [3, 3, 1] + 100, peak_at(CENTRE + 100)))))
        eye, target, up = (array(found[0], "Camera" + name)[0]
                           for name in ("Position", "FocalPoint", "ViewUp"))
        ahead = (target - eye) / t.norm(target - eye)
        x, y, depth = np.array([np.cross(ahead, up), up, ahead]) @ (points(found[2]) - eye).T
        self.assertLess(ahead[2], 0)
        self.assertGreater(up[2], 0.8)
        self.assertLess(abs(y / depth).max(), np.tan(np.radians(15)))
        assert_near([(x / depth).min(), (x / depth).max()], [-0.3, 0.3], 1e-12)

    def test_a_periodic_box_has_no_photosphere_and_keeps_its_lines(self):
        data = source(grid(BOX, peak_at(CENTRE)))
        _, lines, floor, _ = ports(small_overview(data, PeriodicZ=1))
        self.assertEqual(floor.GetNumberOfPoints(), 0)
        for line in split(lines):
            assert_near(line["Points"][[0, -1], 2], [-1, 1], 0.1)


class Warnings(harness.TestCase):
    def test_bad_samples_are_reported_once_for_all_parts(self):
        def spoiled(p):
            return np.where(abs(p[..., 2:] - 0.5) < 0.01, np.nan, scenes.upward(p))

        ports(small_overview(source(grid(BOX, peak_at(CENTRE), spoiled))))
        self.assert_warned("6 of 6 field lines did not reach a wall: 6 met bad data",
                           "SLogQ is not finite at 64", "64 met bad data",
                           "not finite at 625 samples")

    def test_a_line_of_nulls_is_said_to_be_left_out(self):
        def sheet(p):
            return t.vectors(p[..., 2] - 0.03, 1, 0)

        ports(small_overview(source(grid(BOX[:, 12:13], peak_at(CENTRE), sheet))))
        self.assert_warned("search for nulls", "without islands")

    def test_short_lines_and_a_source_surface_are_no_faults(self):
        shell = t.shell_points(np.linspace(1, 2.5, 9), np.linspace(0, np.pi, 12), t.full_turn(12))
        found = ports(small_overview(source(grid(shell, t.norm, t.dipole())), LineLength=0.1))
        self.assertEqual(found[1].GetNumberOfLines(), 6)

    def test_what_every_part_finds_is_said_once(self):
        ports(small_overview(source(grid(BOX + (0, 0, 3), peak_at(CENTRE))), InnerRadius=1))
        self.assert_one_message("Warning", "Inner Radius 1")


harness.main()
