"""USlipSeeds, against surfaces and fluxes that are known exactly."""
import numpy as np
from paraview import simple

import harness
import scenes
import tracing as t
from harness import array, box_points, output, points, source
from tracing import assert_near

BOX = box_points(np.linspace(0, 4, 17), np.linspace(-1, 1, 9), np.linspace(1, 3, 9))
SHELL = t.shell_points(np.linspace(1, 2, 7), np.linspace(0, np.pi, 25),
                       np.radians(range(0, 361, 15)))
CYLINDER = t.cylinder_points(np.linspace(0, 2, 9), t.full_turn(24), np.linspace(1, 3, 5))
PEAK = scenes.peak_at([1, 0.25, 2])


def seeds(positions, field=scenes.upward, on_cells=False, **properties):
    return simple.USlipSeeds(Input=source(scenes.grid(positions, PEAK, field, on_cells)),
                             **properties)


def area(surface):
    a, b, c, d = points(surface)[scenes.polygons(surface, 4).T]
    return t.norm(np.cross(c - a, d - b)).sum() / 2


class Surface(harness.TestCase):
    def test_a_box_gets_even_points_half_a_step_from_its_walls(self):
        found = points(output(seeds(BOX, Resolution=8, Height=0.5)))
        expected = box_points(np.arange(0.25, 4, 0.5), np.arange(-0.75, 1, 0.5), [1.5])
        assert_near(found, expected.reshape(-1, 3), 1e-14)

    def test_another_wall_and_cell_data(self):
        found = points(output(seeds(BOX, on_cells=True, Photosphere="High X or R", Height=1)))
        assert_near(found[:, 0], 4 - 0.125 - 1, 1e-14)

    def test_a_shell_is_covered_from_pole_to_pole(self):
        for on_cells in (False, True):
            surface = output(seeds(SHELL, on_cells=on_cells, Resolution=100, Height=0.25))
            radius = 1.25 + on_cells / 12
            assert_near(t.norm(points(surface)), radius, 1e-12)
            assert_near(area(surface), 4 * np.pi * radius**2, relative=3e-3)

    def test_a_shell_in_unequal_pieces_gets_the_points_of_the_whole(self):
        pieces = t.blocks([scenes.grid(part, PEAK) for part in (SHELL[:9], SHELL[8:])])
        found = points(output(simple.USlipSeeds(Input=pieces, Resolution=20)))
        assert_near(found, points(output(seeds(SHELL, Resolution=20))), 1e-12)

    def test_a_cylinder_gets_its_disc(self):
        surface = output(seeds(CYLINDER, Resolution=200))
        assert_near(points(surface)[:, 2], 1, 1e-14)
        assert_near(area(surface), 4 * np.pi, relative=0.03)

    def test_a_turned_box_and_a_curvilinear_grid(self):
        turn = np.array([[1, 0, 0], [0, 0.8, 0.6], [0, -0.6, 0.8]])
        found = points(output(seeds(BOX @ turn, Resolution=8, Height=0.5)))
        assert_near((found @ turn.T)[:, 2], 1.5, 1e-9)
        sheared = BOX + t.vectors(0, 0, 0.2 * BOX[..., 0])
        found = points(output(seeds(sheared, Geometry="Curvilinear", Height=2, Resolution=8)))
        self.assert_warned("taken to be the lowest k")
        assert_near(found[:, 2], 1.5 + 0.2 * found[:, 0], 1e-13)

    def test_an_inner_sphere(self):
        found = points(output(seeds(BOX - [2, 0, 2], InnerRadius=0.5, Height=0.1, Resolution=20)))
        assert_near(t.norm(found), 0.6, 1e-14)

    def test_a_plane_gets_a_line(self):
        line = output(seeds(BOX[:, 4:5], Resolution=4, Geometry="Cartesian"))
        assert_near(points(line), t.vectors(np.arange(0.5, 4), 0, 1), 1e-14)
        self.assertEqual(line.GetNumberOfLines(), 3)

    def test_a_map_needs_no_coordinate(self):
        field = simple.USlipAnalyticField(Field="Shear", Resolution=[9, 9, 9])
        surface = simple.USlipSeeds(Input=field, Resolution=5, Height=1)
        found = output(simple.USlipFieldLineMap(Input=field, SeedSource=surface))
        assert_near(array(found, "Q")[12], 2 + 2**2, 1e-6)

    def test_refusals(self):
        self.assert_refused(seeds(BOX, Height=2.5), "Height", "from 0 to 2")
        self.assert_refused(seeds(BOX, Resolution=1), "Resolution", "at least 2")
        self.assert_refused(seeds(BOX, Resolution=2**30), "Resolution", "memory")
        self.assert_refused(seeds(BOX, Mode="Equal Flux", Photosphere="Low X or R"), "No flux")
        bare = simple.USlipAnalyticField(Resolution=[5, 5, 5])
        self.assert_refused(simple.USlipSeeds(Input=bare, Mode="Strongest Slippage"), "USlip first")


class EqualFlux(harness.TestCase):
    def test_seeds_follow_the_flux_of_either_sign(self):
        def field(p):
            return t.vectors(0, 1, p[..., 0] - 1)

        for positions in (BOX, BOX[:, 4:5]):
            found = output(seeds(positions, field, Mode="Equal Flux", NumberOfSeeds=1000,
                                 Geometry="Cartesian"))
            x, flux = points(found)[:, 0], array(found, "Flux")
            width = 2 if positions is BOX else 1
            assert_near(flux, np.sign(x - 1) * 5 * width / 1000, 1e-12)
            share = (0.5 + np.sign(x - 1) * (x - 1) ** 2 / 2) / 5
            assert_near(np.sort(share), (np.arange(1000) + 0.5) / 1000, 3e-3)

    def test_a_uniform_field_through_a_sphere(self):
        found = output(seeds(SHELL, Mode="Equal Flux", NumberOfSeeds=500))
        z = points(found)[:, 2]
        assert_near(array(found, "Flux"), np.sign(z) * 2 * np.pi / 500, relative=3e-3)
        assert_near(np.sort(z * abs(z)), np.linspace(-1, 1, 1001)[1::2], 5e-3)

    def test_a_floor_with_a_block_missing(self):
        parts = BOX[:, :, :9], BOX[:, 4:, 8:]
        for on_cells, floor in ((False, 6), (True, 3.75 * 1.75 - 1.875 * 0.875)):
            grid = t.blocks([scenes.grid(part, PEAK, scenes.upward, on_cells) for part in parts])
            found = output(simple.USlipSeeds(Input=grid, Mode="Equal Flux", Resolution=120))
            assert_near(array(found, "Flux").sum(), floor, 1e-9)

    def test_only_the_part_of_an_inner_sphere_that_the_grid_holds(self):
        quarter_turn = SHELL[:7]
        for positions, radius, share in ((BOX - [2, 0, 1], 0.8, 1 / 2), (quarter_turn, 1.5, 1 / 4)):
            found = output(seeds(positions, Mode="Equal Flux", InnerRadius=radius))
            assert_near(abs(array(found, "Flux")).sum(), share * 2 * np.pi * radius**2,
                        relative=3e-3)
            self.assertTrue((points(found) >= positions.min(axis=(0, 1, 2))).all())


class StrongestSlippage(harness.TestCase):
    def test_seeds_start_at_the_peak_and_spread_round_it(self):
        halves = [scenes.grid(part, PEAK) for part in (BOX[:, :, :5], BOX[:, :, 4:])]
        for data in (source(scenes.grid(BOX, PEAK)), t.blocks(halves)):
            found = output(simple.USlipSeeds(Input=data, Mode="Strongest Slippage",
                                             NumberOfSeeds=12))
            places = points(found)
            assert_near(places[0], [1, 0.25, 2], 1e-14)
            assert_near(array(found, "SigmaMagnitude"), PEAK(places), 1e-14)
            # A tenth of the box's volume is a ball of radius 0.73.
            self.assertLess(t.norm(places - places[0]).max(), 0.76)
            self.assertGreater(np.sort(t.norm(places - places[:, None]))[:, 1].min(), 0.5)

    def test_height_and_too_few_places(self):
        found = output(seeds(BOX, Mode="Strongest Slippage", Height=2, NumberOfSeeds=200))
        self.assert_warned("only 153 seeds")
        assert_near(points(found)[:, 2], 3, 1e-14)


harness.main()
