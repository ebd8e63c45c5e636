"""MagnetogramReader on HMI's daily frames, as published and as scripts leave them, and on WSA's."""
import numpy as np
from astropy.io import fits
from numpy.testing import assert_allclose
from paraview import simple

import harness
from harness import SAMPLE_DATA, array, output, points, third_party

# A frame whose middle is at Carrington time 360 * 2210 - 340, and so at longitude 340.
TIME = 795260.0
DAILY = dict(CTYPE1="CRLN-CEA", CTYPE2="CRLT-CEA", CUNIT1="degree", CUNIT2="sin(deg)", CRPIX1=36.5,
             CRPIX2=18.5, CRVAL1=TIME, CRVAL2=0, CDELT1=-5, CDELT2=0.055556, CARRTIME=TIME,
             CAR_ROT=2210, CRLN_OBS=220, HGLN_OBS="nan", CROTA2=0)
WSA = dict(CARROT=2254, CARRLONG=80, GRID=5, RADOUT=21.5, OBSCAR=2254, OBSLON=144)
SINE_LATITUDES = np.degrees(np.arcsin((np.arange(36) + 0.5) / 18 - 1))


def spot(first_longitude, latitudes):
    """A map of 72 columns, with a spot at longitude 100 and latitude 20."""
    away = (first_longitude + 5 * (np.arange(72) + 0.5) - 100 + 180) % 360 - 180
    return np.exp(-(away ** 2 + (latitudes[:, None] - 20) ** 2) / 50).astype("f4")


def place_of_spot(grid):
    """The longitude and latitude of the strongest positive field."""
    extent = grid.GetExtent()
    corners = points(grid).reshape(extent[5] + 1, extent[3] + 1, 3)
    centres = (corners[1:, 1:] + corners[:-1, :-1]).reshape(-1, 3)
    x, y, z = np.nan_to_num(array(grid, "Br")).clip(0) ** 2 @ centres
    return np.degrees([np.arctan2(y, x) % (2 * np.pi), np.arctan2(z, np.hypot(x, y))])


def reader(*paths, **properties):
    return simple.MagnetogramReader(FileNames=[str(path) for path in paths], **properties)


class Maps(harness.TestCase):
    def write(self, pixels, cards, name="map.fits"):
        fits.writeto(self.folder / name, pixels, fits.Header(list(cards.items())), overwrite=True)
        return self.folder / name

    def assert_spot_in_place(self, path):
        assert_allclose(place_of_spot(output(reader(path, FindSeries=0))), [100, 20], atol=0.3)

    def test_a_daily_frame_as_published_or_wholly_mended(self):
        mended = dict(CRVAL1=340, CDELT1=5, CUNIT2="deg", CDELT2=10 / np.pi)
        for changes in ({}, mended, dict(CUNIT2="deg")):
            self.assert_spot_in_place(self.write(spot(160, SINE_LATITUDES), {**DAILY, **changes}))

    def test_a_half_mended_frame_is_placed_and_said(self):
        for changes in (dict(CDELT1=5), dict(CRVAL1=340), dict(CRVAL1=TIME % 360),
                        dict(CRVAL1=TIME % 360, CDELT1=5)):
            with self.subTest(changes):
                pixels = spot(160, SINE_LATITUDES)
                self.assert_spot_in_place(self.write(pixels, {**DAILY, **changes}))
                self.assert_warned("map.fits", "CRVAL1 and CDELT1")

    def test_a_frame_that_was_moved_follows_its_axis_and_says_so(self):
        cards = dict(DAILY, CRVAL1=180, CDELT1=5)
        self.assert_spot_in_place(self.write(spot(0, SINE_LATITUDES), cards))
        self.assert_warned("map.fits", "disagrees", "CARRTIME")

    def test_daily_frames_form_a_series(self):
        for day, longitude in ((6, 216), (7, 198), (8, 180)):
            path = self.write(spot(160, SINE_LATITUDES), dict(DAILY, CRLN_OBS=longitude),
                              f"hmi.frame_720s.201811{day:02}_120000_TAI.data.fits")
        assert_allclose(reader(path).TimestepValues, [2210.4, 2210.45, 2210.5], rtol=1e-15)

    def test_wsa_starts_at_its_own_longitude_and_has_one_plane_of_field(self):
        field = spot(80, 5 * np.arange(36) - 87.5)
        path = self.write(np.stack([field, np.full_like(field, 400)]), WSA)
        self.assert_spot_in_place(path)
        mean = output(reader(path, Realisation=0))
        self.assertEqual((array(mean, "Br").max(), array(mean, "Realisations")), (field.max(), 1))
        assert_allclose(array(mean, "CarringtonRotation"), 2254.6, rtol=1e-15)

    def test_frames_under_a_real_hmi_header(self):
        paths = sorted(third_party("magnetogram/daily").iterdir())
        times = [2211 - fits.getval(path, "CRLN_OBS") / 360 for path in paths]
        for named in (paths, paths[1:2]):
            assert_allclose(reader(*named).TimestepValues, times, rtol=1e-15)
        self.assert_spot_in_place(paths[2])
        for name in ("cdelt", "crval"):
            self.assert_spot_in_place(third_party(f"magnetogram/edited/hmi_daily_{name}_only.fits"))
            self.assert_warned("CRVAL1 and CDELT1")
        self.assert_spot_in_place(third_party("magnetogram/edited/stonyhurst.fits"))

    def test_a_real_wsa_map(self):
        path = third_party("magnetogram/wsa_gong_20220224.fits")
        grid = output(reader(path))
        x, y, z = points(grid)[1]
        assert_allclose(np.degrees([np.arctan2(y, x), np.arcsin(z)]), [79, 88])
        assert_allclose(array(grid, "Br"), fits.getdata(path)[0, ::-1].T.ravel())

    def test_the_sample_map_as_astropy_compresses_it(self):
        sample = SAMPLE_DATA / "magnetogram/synoptic.fits"
        fits.CompImageHDU(*fits.getdata(sample, header=True)).writeto(self.folder / "packed.fits")
        plain, packed = (output(reader(path)) for path in (sample, self.folder / "packed.fits"))
        assert_allclose(points(packed), points(plain))
        assert_allclose(array(packed, "Br"), array(plain, "Br"), atol=0.02)


if __name__ == "__main__":
    harness.main()
