"""MagnetogramReader: each observatory's header, around a known function of place."""
import gzip
import os
import runpy

import numpy as np
from paraview import simple

import harness
from harness import SAMPLE_DATA, array, output, points, third_party
from tracing import assert_near

fits_image = runpy.run_path(SAMPLE_DATA / "magnetogram/generate.py")["fits_image"]

COLUMN = np.arange(72) + 0.5
ROW = (np.arange(36) + 0.5) / 18 - 1
SINE_ROWS, EVEN_ROWS = np.degrees(np.arcsin(ROW)), 90 * ROW
GONG = dict(CTYPE1="CRLN-CEA", CTYPE2="CRLT-CEA", CRPIX1=36.5, CRVAL1=310, CDELT1=5, CRPIX2=18.5,
            CRVAL2=0, CDELT2=0.0555556, LONG0=130)
HMI = dict(GONG, CRPIX1=36.4, CRVAL1=795420.0, CDELT1=-5, CUNIT2="Sine Latitude", CAR_ROT=2210)
MDI = dict(CTYPE1="Carrington Time", CTYPE2="Sine Latitude", CRPIX1=1800, CRVAL1=691740.0,
           CDELT1=-0.1, CRPIX2=540.5, CRVAL2=0, CDELT2=1 / 540)
ADAPT = dict(CTYPE1="Long", CTYPE2="Lat", CRPIX1=36.5, CRVAL1=180, CDELT1=5, CRPIX2=18.5, CRVAL2=0,
             CDELT2=5, CRLNGEDG=0, LATTYPE=0, MISSING=-9999)


def pattern(longitude, latitude):
    return np.sin(np.radians(longitude) + 0.3) + latitude / 50


def pixel_centres(grid, sine):
    """Longitudes and latitudes in degrees, indexed [column, row]."""
    extent = grid.GetExtent()
    corners = points(grid).reshape(extent[5] + 1, extent[3] + 1, 3)
    edges = np.unwrap(np.arctan2(corners[:, 5, 1], corners[:, 5, 0]))
    north = corners[0, :, 2] if sine else np.arcsin(corners[0, :, 2])
    middle = (north[1:] + north[:-1]) / 2
    return (np.degrees(edges[1:] + edges[:-1])[:, None] / 2,
            np.degrees(np.arcsin(middle) if sine else middle))


class MagnetogramReader(harness.TestCase):
    def reader(self, content, name="map.fits", **properties):
        (self.folder / name).write_bytes(content)
        return simple.MagnetogramReader(FileNames=[str(self.folder / name)], **properties)

    def check_placed(self, cards, longitudes, latitudes, sine=True, **properties):
        content = fits_image(pattern(longitudes, latitudes[:, None]), **cards)
        grid = output(self.reader(content, **properties))
        assert_near(array(grid, "Br"), pattern(*pixel_centres(grid, sine)).ravel(), 1e-6)

    def test_gong(self):
        self.check_placed(GONG, 130 + 5 * COLUMN, SINE_ROWS)

    def test_hmi_counts_carrington_time(self):
        self.check_placed(HMI, 0.5 + 5 * COLUMN, SINE_ROWS)

    def test_a_header_from_before_rebinning(self):
        self.check_placed(MDI, 0.05 + 5 * COLUMN, SINE_ROWS)
        self.assert_warned("map.fits", "rebinned")

    def test_an_impossible_latitude_step(self):
        self.check_placed(dict(HMI, CDELT2=0.06944), 0.5 + 5 * COLUMN, SINE_ROWS)
        self.assert_warned("CDELT2")

    def test_adapt(self):
        self.check_placed(ADAPT, 5 * COLUMN, EVEN_ROWS, sine=False)
        self.check_placed(dict(ADAPT, CRLNGEDG=215.0, LATTYPE=1, CDELT2=1 / 18),
                          215 + 5 * COLUMN, SINE_ROWS)

    def test_standard_world_coordinates(self):
        self.check_placed(dict(GONG, CRVAL1=20, CDELT1=-5, CDELT2=-10 / np.pi), 200 - 5 * COLUMN,
                          -SINE_ROWS)
        band = dict(GONG, CTYPE2="CRLT-CAR", CDELT2=4, CRVAL2=3)
        self.check_placed(band, 130 + 5 * COLUMN, 3 + 72 * ROW, sine=False)
        self.assert_warned("CRVAL2", "tilts")

    def test_a_repeated_column_is_dropped(self):
        self.check_placed(dict(GONG, CRPIX1=1, CRVAL1=0), 5.0 * np.arange(73), SINE_ROWS)

    def test_a_bare_header_needs_a_choice(self):
        self.assert_refused(self.reader(fits_image(np.ones((36, 72)))), "map.fits", "Row Spacing")
        self.check_placed({}, 5 * COLUMN, EVEN_ROWS, sine=False, RowSpacing="Latitude")
        self.assert_warned("no longitudes")

    def test_realisations_and_missing_pixels(self):
        maps = np.ones((3, 36, 72)) * [[[1]], [[2]], [[6]]]
        maps[1, -1, 0] = -9999
        reader = self.reader(fits_image(maps, **ADAPT))
        assert_near(array(output(reader), "Br"), 1)
        for realisation, value in ((2, 2), (0, 3)):
            reader.Realisation = realisation
            br = array(output(reader), "Br")
            self.assertTrue(np.isnan(br[0]))
            assert_near(br[1:], value)
        reader.Realisation = 4
        self.assert_refused(reader, "realisation 4", "1 to 3")

    def test_names_are_taken_literally(self):
        content = fits_image(np.full((36, 72), 7), **GONG)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        for name in ("a[1].fits", "a.fits[*,2:3]", "a.fits(b.fits)", "a.fits+1", "-", " é a.fits",
                     "~a.fits", "mem:", "a.fits.gz"):
            (self.folder / name).write_bytes(gzip.compress(content) if ".gz" in name else content)
            reader = simple.MagnetogramReader(FileNames=[name], FindSeries=0)
            assert_near(array(output(reader), "Br"), np.full(36 * 72, 7))
        self.assertFalse((self.folder / "b.fits").exists())

    def test_a_series_is_timed_by_rotation(self):
        for rotation in (2210, 2211):
            content = fits_image(np.full((36, 72), rotation), **dict(HMI, CAR_ROT=rotation))
            reader = self.reader(content, f"hmi.Synoptic_Mr.{rotation}.fits")
        self.assertEqual(list(reader.TimestepValues), [2210, 2211])
        assert_near(array(output(reader, 2210), "Br"), 2210)

    def test_unfit_files(self):
        ones = np.ones((36, 72))
        whole = fits_image(ones, **GONG)
        for content, words in ((whole[:8000], "not a whole FITS"), (b"text" * 999, "FITS"),
                               (gzip.compress(whole[:8000]), "not a whole FITS"),
                               (fits_image(ones[0], **GONG), "1 axes"),
                               (fits_image(ones, **dict(GONG, CDELT1=1)), "span 72 degrees"),
                               (fits_image(ones, **dict(GONG, CTYPE1="HPLN-TAN")), "solar disc")):
            self.assert_refused(self.reader(content), "map.fits", words)

    def test_real_maps(self):
        for name, first_longitude, sine, realisations in (
                ("gong_cr2254.fits", 9.5, True, 1), ("adapt_20170813.fts", 0.5, False, 12),
                ("mdi_cr1922_rebinned.fits", 0.55, True, 1)):
            path = third_party("magnetogram/" + name)
            content = path.read_bytes()
            start = -(-content.index(b"END" + b" " * 77) // 2880) * 2880
            stored = np.frombuffer(content, ">f4", realisations * 64800, start)[-64800:]
            grid = output(simple.MagnetogramReader(FileNames=[str(path)], Realisation=realisations))
            assert_near(array(grid, "Br"), stored.reshape(180, 360)[::-1].T.ravel())
            longitudes, latitudes = pixel_centres(grid, sine)
            assert_near(longitudes.ravel(), first_longitude + np.arange(360), 1e-9)
            assert_near(latitudes[0], np.degrees(np.arcsin(179 / 180)) if sine else 89.5, 5e-12)
        self.assert_warned("mdi_cr1922", "rebinned")


if __name__ == "__main__":
    harness.main()
