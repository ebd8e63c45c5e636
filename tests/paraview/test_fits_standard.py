"""MagnetogramReader against astropy: the ways to state a map's axes, and to store its pixels."""
import gzip
import itertools
import warnings

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from harness import array, output, points

warnings.simplefilter("ignore")  # astropy's remarks on unusual headers

COLUMNS, ROWS = 24, 70  # more rows than the reader takes at once
SINE_STEP = 360 / np.pi / ROWS
REFERENCE = dict(CRPIX1=12.5, CRPIX2=35.5, CRVAL1=130, CRVAL2=0)
CEA = dict(REFERENCE, CTYPE1="CRLN-CEA", CTYPE2="CRLT-CEA")
PLAIN = dict(CEA, CDELT1=15, CDELT2=SINE_STEP)
CAR = dict(PLAIN, CTYPE1="CRLN-CAR", CTYPE2="CRLT-CAR", CDELT2=180 / ROWS)


def without(cards, *keys):
    return {key: value for key, value in cards.items() if key not in keys}


def in_unit(cards, unit, degrees):
    scaled = {key: cards[key] / degrees for key in ("CRVAL1", "CDELT1", "CDELT2")}
    return dict(cards, CUNIT1=unit, CUNIT2=unit, **scaled)


UPRIGHT = {
    "equal area": PLAIN,
    "plate carree": CAR,
    "both axes falling": dict(PLAIN, CDELT1=-15, CDELT2=-SINE_STEP),
    "negative longitude": dict(PLAIN, CRVAL1=-70),
    "CD": dict(CEA, CD1_1=-15, CD2_2=SINE_STEP),
    "CD overrules CDELT": dict(CEA, CD1_1=15, CD2_2=-SINE_STEP, CDELT1=3, CDELT2=3),
    "PC times CDELT": dict(CEA, PC1_1=-5, PC2_2=0.5, CDELT1=3, CDELT2=2 * SINE_STEP),
    "PC alone": dict(CEA, PC1_1=15, PC2_2=SINE_STEP),
    "part of PC": dict(PLAIN, PC2_2=-1),
    "PC overrules CD": dict(PLAIN, PC1_1=1, CD1_1=-15, CD2_2=1),
    "PC as drafted": dict(PLAIN, PC001001=-1),
    "half a turn": dict(PLAIN, CROTA2=180),
    "no CRVAL": without(PLAIN, "CRVAL1", "CRVAL2"),
    "radians": in_unit(CAR, "rad", 180 / np.pi),
    "equal area in radians": in_unit(PLAIN, "rad", 180 / np.pi),
    "minutes": in_unit(CAR, "arcmin", 1 / 60),
    "seconds": in_unit(PLAIN, "arcsec", 1 / 3600),
    "lambda": dict(PLAIN, PV2_1=0.75, CDELT2=SINE_STEP / 0.75),
    "a band": dict(PLAIN, PV2_1=0.5, CRPIX2=30),
    "a narrow band": dict(CAR, CUNIT2="deg", CDELT2=0.1, CRPIX2=-200),
    "native pole in the south": dict(CAR, LATPOLE=-90),
    "LONPOLE": dict(CAR, LONPOLE=180),
    "fiducial longitude": dict(CAR, PV1_1=20),
    "fiducial point at the pixel": dict(PLAIN, PV1_0=1, PV1_1=5, PV1_2=30, CRVAL2=30, CRPIX2=53),
    "fiducial latitude": dict(CAR, PV1_2=30, CRVAL2=30),
}
# These have latitude along the image's first axis.
TURNED = dict(CEA, CRPIX1=35.5, CRPIX2=12.5)
SWAPPED = {
    "by type": dict(TURNED, CTYPE1="CRLT-CEA", CTYPE2="CRLN-CEA", CRVAL1=0, CRVAL2=130,
                    CDELT1=2 * SINE_STEP, CDELT2=15, PV1_1=0.5),
    "by CD": dict(TURNED, CD1_2=15, CD2_1=-SINE_STEP),
    "by a quarter turn": dict(TURNED, CDELT1=SINE_STEP, CDELT2=15, CROTA2=90),
}


def numbered(*shape):
    return np.arange(np.prod(shape), dtype=np.float32).reshape(shape)


def header(cards):
    return fits.Header(list(cards.items()))


def cell_centres(grid, sine):
    """Longitude and latitude in degrees, in the order of the cells."""
    corners = points(grid).reshape(COLUMNS + 1, ROWS + 1, 3)
    edges = np.unwrap(np.arctan2(corners[:, 5, 1], corners[:, 5, 0]))
    north = corners[0, :, 2] if sine else np.arcsin(corners[0, :, 2])
    middle = (north[1:] + north[:-1]) / 2
    centres = np.meshgrid((edges[1:] + edges[:-1]) / 2, np.arcsin(middle) if sine else middle,
                          indexing="ij")
    return [np.degrees(angles).ravel() for angles in centres]


class Case(harness.TestCase):
    def reader(self, hdu, name="map.fits", checksum=False, **properties):
        self.path = self.folder / name
        hdu.writeto(self.path, overwrite=True, checksum=checksum)
        return simple.MagnetogramReader(FileNames=[str(self.path)], FindSeries=0, **properties)


class FillValues(Case):
    def count_missing(self, pixels, **cards):
        hdu = fits.PrimaryHDU(pixels.astype("f4"), header(dict(PLAIN, **cards)))
        hdu.verify = lambda *_, **__: None  # astropy would refuse BLANK on reals
        return np.isnan(array(output(self.reader(hdu)), "Br")).sum()

    def test_the_usual_ones_are_missing_in_rows_and_as_spikes(self):
        for fill, cards in [(-999, {}), (9999, {}), (-32768, {}), (1e30, {}), (-7, {"BLANK": -7})]:
            pixels = np.ones((ROWS, COLUMNS))
            pixels[-2:] = pixels[30, 5] = fill
            self.assertEqual(self.count_missing(pixels, **cards), 2 * COLUMNS + 1, fill)

    def test_a_sunspot_may_have_such_a_value(self):
        pixels = np.ones((ROWS, COLUMNS))
        pixels[30, 4:7] = -700, -999, -1200
        self.assertEqual(self.count_missing(pixels), 0)


class WorldCoordinates(Case):
    def assert_placed(self, cards, shape, meant=None, **properties):
        """Each pixel holds its own number, and must lie where astropy puts that pixel."""
        pixels = numbered(*shape)
        grid = output(self.reader(fits.PrimaryHDU(pixels, header(cards)), **properties))
        self.assertEqual(self.take_messages(), [])
        world = WCS(header(meant or cards))
        indices = np.unravel_index(array(grid, "Br").astype(int), shape)[::-1]
        expected = world.wcs_pix2world(*indices, 0)
        longitude, latitude = cell_centres(grid, "CEA" in world.wcs.ctype[world.wcs.lat])
        assert_allclose((longitude - expected[world.wcs.lng] + 180) % 360, 180, atol=1e-9, rtol=0)
        assert_allclose(latitude, expected[world.wcs.lat], atol=1e-9, rtol=0)
        return indices

    def test_upright_maps(self):
        for name, cards in UPRIGHT.items():
            with self.subTest(name):
                self.assert_placed(cards, (ROWS, COLUMNS))

    def test_swapped_axes(self):
        for name, cards in SWAPPED.items():
            with self.subTest(name):
                self.assert_placed(cards, (COLUMNS, ROWS))

    def test_no_reference_pixel(self):
        # astropy stops at half a turn from the reference pixel, so it is given another.
        self.assert_placed(without(PLAIN, "CRPIX1"), (ROWS, COLUMNS), dict(PLAIN, CRVAL1=317.5))

    def test_realisations_may_come_first(self):
        cards = {key[:-1] + str(int(key[-1]) + 1): value for key, value in PLAIN.items()}
        indices = self.assert_placed(cards, (ROWS, COLUMNS, 3), Realisation=2)
        assert_array_equal(indices[0], 1)

    def test_stonyhurst_longitudes_become_carringtons(self):
        stonyhurst = dict(PLAIN, CTYPE1="HGLN-CEA", CTYPE2="HGLT-CEA", CRVAL1=10, PV1_1=1)
        for observer in (dict(CRLN_OBS=120), dict(CRLN_OBS=150, HGLN_OBS=30)):
            self.assert_placed(dict(stonyhurst, **observer), (ROWS, COLUMNS), PLAIN)
        pixels = numbered(ROWS, COLUMNS)
        # The Earth's longitude in the headers of an ADAPT map and of an HMI frame.
        for date, earth in (("2017-08-13T20:00:00", 34.953), ("2018.11.06_11:56:08_TAI", 219.890)):
            cards = header({**stonyhurst, "DATE-OBS": date})
            longitude, _ = cell_centres(output(self.reader(fits.PrimaryHDU(pixels, cards))), True)
            self.assertAlmostEqual((longitude[0] + 162.5) % 360, earth, delta=0.1)
        output(self.reader(fits.PrimaryHDU(pixels, header(stonyhurst))))
        self.assert_warned("Stonyhurst", "CRLN_OBS")

    def test_what_is_not_an_upright_map_is_refused(self):
        for cards, word in ((dict(PLAIN, CROTA2=7), "CROTA2"), (dict(PLAIN, PC1_2=0.1), "PCi_j"),
                            (dict(CAR, CRVAL2=30), "oblique"), (dict(PLAIN, CRVAL2=-7), "oblique"),
                            (dict(CAR, LONPOLE=90, LATPOLE=40), "oblique"),
                            (dict(CAR, PV1_2=30), "oblique"),
                            (dict(CAR, CTYPE1="HPLN-TAN", CROTA2=179.9), "solar disc"),
                            (dict(CAR, CTYPE1="CRLN-SIN", CTYPE2="CRLT-SIN"), "crlt-sin"),
                            (dict(CAR, CTYPE1="CRLN-MER", CTYPE2="CRLT-MER"), "crlt-mer")):
            with self.subTest(cards):
                hdu = fits.PrimaryHDU(numbered(ROWS, COLUMNS), header(cards))
                self.assert_refused(self.reader(hdu), "map.fits", word)

    def test_a_whole_map_may_count_latitude_from_its_first_row(self):
        cards = dict(CAR, CRPIX2=1, CRVAL2=-90 + 90 / ROWS)
        self.assert_placed(cards, (ROWS, COLUMNS), CAR)

    def test_guesses_are_said(self):
        for cards, word in ((dict(CAR, CRPIX2=20), "CRPIX2"),
                            (dict(CAR, CTYPE1="GLON-CAR", CTYPE2="GLAT-CAR"), "CTYPE1")):
            output(self.reader(fits.PrimaryHDU(numbered(ROWS, COLUMNS), header(cards))))
            self.assert_warned("map.fits", word)


class Pixels(Case):
    FIELD = np.random.default_rng(1).normal(0, 30, (ROWS, COLUMNS))

    def assert_read(self, hdu, expected=None, **options):
        """By default, as astropy reads the file."""
        grid = output(self.reader(hdu, **options))
        self.assertEqual(self.take_messages(), [])
        expected = fits.getdata(self.path) if expected is None else expected
        assert_allclose(array(grid, "Br").reshape(COLUMNS, ROWS).T[::-1], expected, rtol=3e-7,
                        atol=1e-5)

    def test_every_type_with_scaling_and_blanks(self):
        for kind in ("uint8", "int16", "int32", "int64", "float32", "float64"):
            stored = (numbered(ROWS, COLUMNS) % 100).astype(kind)
            expected = 0.5 * stored - 20.0
            hdus = [fits.PrimaryHDU(stored, header(PLAIN)), fits.ImageHDU(stored, header(PLAIN))]
            if kind in ("uint8", "int16", "int32"):
                hdus.append(fits.CompImageHDU(stored, header(PLAIN)))
            for hdu in hdus:
                with self.subTest(kind=kind, hdu=type(hdu)):
                    hdu.header.update(BSCALE=0.5, BZERO=-20)
                    if "int" in kind:
                        hdu.header["BLANK"] = 7
                        expected[stored == 7] = np.nan
                    self.assert_read(hdu, expected)

    def test_unsigned_integers(self):
        for kind, make in itertools.product(("uint16", "uint32"),
                                            (fits.PrimaryHDU, fits.CompImageHDU)):
            values = (numbered(ROWS, COLUMNS) * 39).astype(kind)
            self.assert_read(make(values, header(PLAIN)), values)

    def test_every_compression_and_quantisation(self):
        for method, dither, kind in itertools.product(
                ("RICE_1", "GZIP_1", "GZIP_2", "HCOMPRESS_1"), (-1, 1, 2), ("float32", "float64")):
            if (method, dither) != ("HCOMPRESS_1", 2):  # which CFITSIO does not write
                with self.subTest(method=method, dither=dither, kind=kind):
                    self.assert_read(fits.CompImageHDU(
                        self.FIELD.astype(kind), header(PLAIN), compression_type=method,
                        quantize_method=dither, dither_seed=5), checksum=dither == 1)

    def test_compression_without_loss(self):
        counts = abs(self.FIELD).astype("int16")
        for method in ("RICE_1", "GZIP_1", "GZIP_2", "HCOMPRESS_1", "PLIO_1"):
            with self.subTest(method):
                self.assert_read(
                    fits.CompImageHDU(counts, header(PLAIN), compression_type=method), counts)
        self.assert_read(fits.CompImageHDU(self.FIELD, header(PLAIN), compression_type="GZIP_2",
                                           quantize_level=0), self.FIELD)

    def test_fine_and_fixed_quantisation(self):
        for level in (0.5, 1e6, -0.01):
            with self.subTest(level):
                self.assert_read(fits.CompImageHDU(self.FIELD, header(PLAIN), quantize_level=level))

    def test_missing_pixels_and_even_rows_survive_compression(self):
        field = self.FIELD.astype("float32")
        field[3, 5] = field[-1] = np.nan
        field[10] = 2  # cannot be quantised, so it is stored in another column
        for dither in (-1, 1):
            hdu = fits.CompImageHDU(field, header(PLAIN), quantize_level=-0.01,
                                    quantize_method=dither, dither_seed=5)
            br = array(output(self.reader(hdu)), "Br")
            assert_allclose(br.reshape(COLUMNS, ROWS).T[::-1], field, atol=0.0051)

    def test_tiles_that_cfitsio_would_misread_are_refused(self):
        """Later versions of astropy write these."""
        for method, changes, words in (("GZIP_1", dict(ZBITPIX=64), "64-bit"),
                                       ("RICE_1", dict(ZBITPIX=-32), "without quantisation"),
                                       ("GZIP_1", dict(ZCMPTYPE="NOCOMPRESS"), "NOCOMPRESS")):
            path = self.folder / "tiles.fits"
            hdu = fits.CompImageHDU(np.int32(self.FIELD), header(PLAIN), compression_type=method)
            hdu.writeto(path, overwrite=True)
            with fits.open(path, "update", disable_image_compression=True) as file:
                file[1].header.update(changes)
            self.assert_refused(simple.MagnetogramReader(FileNames=[str(path)]), words)

    def test_a_gzipped_file_of_compressed_tiles(self):
        self.reader(fits.CompImageHDU(self.FIELD, header(PLAIN)))
        packed = self.folder / "packed.fits.gz"
        packed.write_bytes(gzip.compress(self.path.read_bytes()))
        assert_array_equal(*(array(output(simple.MagnetogramReader(FileNames=[str(path)])), "Br")
                             for path in (packed, self.path)))


if __name__ == "__main__":
    harness.main()
