"""USlipPFSS against harmonics with closed forms, real maps, and another program's solution."""
import numpy as np
from paraview import simple

import harness
from harness import SAMPLE_DATA, array, attach, output, points, source, structured, third_party
from tracing import assert_near, blocks, curved, dipole, full_turn, norm, shell_points, vectors

R = 2.5
TILTED = dipole((0.6, 0, 0.8))


def harmonic(p, radius=R):
    """The solution for B_r = Y on the unit sphere, where Y has degree 4 and order 3:
    r^4 Y = z (x^3 - 3 x y^2 + x^2 y - y^3 / 3)."""
    x, y, z = np.moveaxis(p, -1, 0)
    plane = x**3 - 3 * x * y**2 + x**2 * y - y**3 / 3
    gradient = vectors(z * (3 * x**2 - 3 * y**2 + 2 * x * y), z * (x**2 - 6 * x * y - y**2), plane)
    r = norm(p)[..., None]
    solid = (z * plane)[..., None]
    return -((r**-9 - radius**-9) * gradient - 9 * solid * p * r**-11) / (5 + 4 * radius**-9)


def shell(rows, radii=(1, 1.1), start=0):
    return shell_points(radii, np.linspace(0, np.pi, rows + 1), full_turn(2 * rows, start))


def radial(field, p):
    return np.sum(field * p, axis=-1) / norm(p)


def sine_map(rows):
    """A grid of pixels as the reader gives, and their centres."""
    north = np.linspace(1, -1, 2 * rows + 1)
    east = np.linspace(0, 2 * np.pi, 4 * rows + 1) + 0.4
    places = shell_points([1], np.arccos(north), east)
    return structured(places[::2, ::2]), places[1::2, 1::2]


def map_of(values_at, rows):
    grid, centres = sine_map(rows)
    return source(attach(grid, on_cells=True, Br=values_at(centres)))


def errors(model, field):
    grid = output(model)
    exact = field(points(grid))
    return norm(array(grid, "B") - exact) / np.max(norm(exact))


def error(model, field):
    return np.max(errors(model, field))


class PFSS(harness.TestCase):
    def test_a_tilted_model_has_a_record_of_its_own(self):
        """Without one, later filters would take that of the map's source."""
        rates = simple.USlip(Input=curved(TILTED, shell(8, np.linspace(1, 2.5, 5))), Units="SI",
                             LengthScale=7e8)
        tilt = simple.Transform(Input=rates)
        tilt.Transform.Rotate, tilt.Transform.Translate = (7.25, 0, 0), (0.5, 0, 0)
        upright, tilted = (simple.USlipPFSS(Input=data, NumberOfCells=[4, 8, 16])
                           for data in (rates, tilt))
        assert_near(array(output(tilted), "USlipBounds"), output(tilted).GetBounds(), 1e-12)
        for model in upright, tilted:
            smooth = output(simple.USlipSmoothField(Input=model, Length=0.1))
            assert_near(array(smooth, "USlipUnits"), (0, 1, 1, 1))

    def test_harmonics_converge_at_second_order(self):
        for field in (TILTED, harmonic):
            coarse, fine = (errors(simple.USlipPFSS(Input=curved(field, shell(n)),
                                                    NumberOfCells=[5, n, 2 * n]), field)
                            for n in (32, 64))
            self.assertGreater(np.log2(np.sqrt(np.mean(coarse**2) / np.mean(fine**2))), 1.8)
            self.assertLess(fine.max(), (4 * np.pi / 64)**2 / 12)  # the truncation error of l = 4

    def test_open_flux_of_the_dipole_map(self):
        model = simple.USlipPFSS(Input=map_of(lambda p: p[..., 2], 180))
        grid = output(model)
        self.assertEqual(grid.GetExtent(), (0, 60, 0, 180, 0, 360))
        assert_near(array(grid, "OpenFlux"), 3.653015, relative=5e-4)
        assert_near(array(grid, "UnsignedFlux"), 2 * np.pi, relative=5e-4)
        top = radial(array(grid, "B"), points(grid)).reshape(361, 181, 61)[0, :, -1]
        theta = np.linspace(0, np.pi, 181)
        assert_near(2 * np.pi * R**2 * harness.trapezoid(abs(top) * np.sin(theta), theta), 3.653015,
                    relative=5e-4)

    def test_a_deep_radial_grid_stays_finite(self):
        model = simple.USlipPFSS(Input=map_of(lambda p: p[..., 2], 180),
                                 NumberOfCells=[256, 45, 77])
        self.assertLess(error(model, dipole()), 1 / 179)  # the polar pixels are 1/180 short of 1

    def test_any_longitudes_radius_and_source_surface(self):
        for start in (0, -np.pi, 1.3):
            wall = curved(lambda p: harmonic(p / 700, 1.5), shell(48, (770, 700), start))
            model = simple.USlipPFSS(Input=wall, NumberOfCells=[3, 48, 96], SourceSurfaceRadius=1.5)
            self.assertLess(error(model, lambda p: harmonic(p / 700, 1.5)),
                            (4 * np.pi / 48)**2 / 12)

    def test_an_axisymmetric_shell(self):
        meridian = simple.USlipAnalyticField(Field="PFSS Dipole", Resolution=[3, 25, 1])
        model = simple.USlipPFSS(Input=meridian, NumberOfCells=[3, 24, 8])
        self.assertLess(error(model, dipole()), 1e-5)

    def test_noise_is_reproduced_on_the_photosphere_and_the_top_is_radial(self):
        places = shell(20, [1])
        noise = np.random.default_rng(1).normal(size=places.shape[:3])
        noise[:, [0, -1]] = 0
        noise -= noise.mean(axis=0)
        grid = output(simple.USlipPFSS(Input=source(structured(places, Br=noise)),
                                       NumberOfCells=[4, 20, 40]))
        b, p = (values.reshape(41, 21, 5, 3) for values in (array(grid, "B"), points(grid)))
        assert_near(radial(b, p)[:-1, :, :1], noise, 1e-12)
        assert_near(np.cross(b, p)[:, :, -1], 0, 1e-14)
        assert_near(b[:, [0, -1]], b[0, [0, -1]], 5e-14)

    def test_a_fine_map_keeps_the_flux_of_small_spots(self):
        def spots(p):
            values = np.zeros(p.shape[:3])
            values[101, 80], values[333, 127] = 1, -1
            return values
        grid = output(simple.USlipPFSS(Input=map_of(spots, 200), NumberOfCells=[2, 20, 40]))
        assert_near(array(grid, "UnsignedFlux"), 2 * 4 * np.pi / 80000, relative=0.03)

    def test_blocks_give_the_same_model(self):
        places = shell_points([1, 1.1, 1.2], np.linspace(0, np.pi, 17),
                              np.linspace(0, 2 * np.pi, 33))
        parts = [places[k:k + 17, j:j + 9, i:i + 2]
                 for k in (16, 0) for j in (0, 8) for i in (1, 0)]
        models = [simple.USlipPFSS(Input=wall, NumberOfCells=[3, 16, 32]) for wall in (
            curved(harmonic, places), blocks(structured(p, B=harmonic(p)) for p in parts))]
        assert_near(array(output(models[1]), "B"), array(output(models[0]), "B"), 1e-13)

    def test_missing_poles_and_net_flux_are_dealt_with_and_reported(self):
        def spoilt(p):
            return np.where(abs(p[..., 2]) > 0.98, np.nan, p[..., 2] + 0.1)
        model = simple.USlipPFSS(Input=map_of(spoilt, 100), NumberOfCells=[4, 45, 90])
        self.assertLess(error(model, dipole()), 0.035)  # the last valid row is at 0.97
        self.assert_warned("no data on", "net flux of 20")
        assert_near(array(output(model), "NetFlux"), 0.4 * np.pi, relative=2e-6)
        assert_near(array(output(model), "MissingFraction"), 0.02, relative=3e-13)

    def test_unfit_input(self):
        wall = curved(TILTED, shell(8))
        pfss = simple.USlipPFSS
        self.assert_refused(pfss(Input=simple.USlipAnalyticField(Resolution=[4] * 3)), "sphere")
        self.assert_refused(pfss(Input=curved(TILTED, shell(8)[:9])), "every longitude")
        self.assert_refused(pfss(Input=curved(TILTED, shell(8)[:, :5])), "latitudes")
        self.assert_refused(pfss(Input=map_of(lambda p: np.nan * p[..., 0], 8)), "missing on 100%")
        self.assert_refused(pfss(Input=wall, SourceSurfaceRadius=1), "must be above 1")
        self.assert_refused(pfss(Input=wall, NumberOfCells=[0, 8, 8]), "too few cells")
        self.assert_refused(pfss(Input=wall, NumberOfCells=[9999] * 3), "the limit is")

    def test_the_sample_maps_current_is_truncation_error(self):
        path = SAMPLE_DATA / "magnetogram/synoptic.fits"
        reader = simple.MagnetogramReader(FileNames=[str(path)])
        currents = []
        for n in (15, 30):
            model = simple.USlipPFSS(Input=reader, NumberOfCells=[n, 3 * n, 6 * n])
            grid = output(simple.USlip(Input=model))
            relative = norm(array(grid, "CurlB")) / norm(array(grid, "B"))
            currents.append(np.median(relative[norm(points(grid)) > 1.3]))
        self.assertGreater(np.log2(currents[0] / currents[1]), 1.8, currents)

    def test_another_programs_solution_from_its_own_inner_wall(self):
        """That program makes the field radial at its last cell centres, half of one of its 14 cells
        below the source surface. So it is first order, and closer to a model that ends there."""
        path = third_party("dumfric/pfss_cr2131_nodes.nc")
        reader = simple.DUMFRICReader(FileNames=[str(path)], FindSeries=0)
        places = points(output(reader)).reshape(97, 49, 15, 3)
        theirs = array(output(reader), "B").reshape(places.shape)
        theta = np.arccos(places[0, :, 0, 2])

        def differences(half_cells):
            """Root-mean-square and relative, on each of the file's spheres."""
            model = simple.USlipPFSS(Input=reader, NumberOfCells=[half_cells, 192, 96],
                                     SourceSurfaceRadius=R**(half_cells / 28))
            b = array(output(model), "B").reshape(97, 193, -1, 3)[:, :, ::2]
            ours = np.apply_along_axis(
                lambda meridian: np.interp(theta, np.linspace(0, np.pi, 193), meridian), 1, b)
            shared = theirs[:, :, :ours.shape[2]]
            return np.sqrt(np.sum((ours - shared)**2, (0, 1, 3)) / np.sum(shared**2, (0, 1, 3)))

        # The lowest two spheres hold structure on the scale of a cell, which neither resolves.
        whole, shortened = differences(28), differences(27)
        self.assertLess(whole[2:].max(), 2 * np.log(R) / 14)
        self.assertLess(shortened[13], whole[13] / 2)

    def test_a_real_map_is_reproduced(self):
        """ADAPT's pixel centres are on our meridians, and halfway between our rings."""
        path = third_party("magnetogram/adapt_20170813.fts")
        reader = simple.MagnetogramReader(FileNames=[str(path)])
        grid = output(simple.USlipPFSS(Input=reader, NumberOfCells=[1, 180, 360]))
        self.assert_warned("net flux")
        pixels = array(output(reader), "Br").reshape(360, 180).astype(float)
        floor = radial(array(grid, "B"), points(grid)).reshape(361, 181, 2)[:-1, 1:-1, 0]
        assert_near(floor + array(grid, "NetFlux") / (4 * np.pi),
                    (pixels[:, 1:] + pixels[:, :-1]) / 2, 1e-9)


if __name__ == "__main__":
    harness.main()
