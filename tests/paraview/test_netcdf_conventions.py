"""DUMFRICReader on files that the netCDF4 package wrote, with that format's attributes."""
import netCDF4
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats.dumfric import Mesh
from harness import array, output, points

MESH = Mesh(4, 4, 6)
SHAPE = (7, 5, 5)
COUNTS = np.arange(np.prod(SHAPE)).reshape(SHAPE) % 100


class Conventions(harness.TestCase):
    def write(self, stored, kind="NETCDF4", order=("ph", "th", "r"), **attributes):
        """A radial field with these stored numbers."""
        path = self.folder / "field.nc"
        with netCDF4.Dataset(path, "w", format=kind) as file:
            for name, values in MESH.axes.items():
                file.createDimension(name, len(values))
                file.createVariable(name, "f8", name)[:] = values
            for name in ("bth", "bph"):
                file.createVariable(name, "f8", order)[:] = 0
            br = file.createVariable("br", stored.dtype, order,
                                     fill_value=attributes.pop("_FillValue", None))
            br[:] = stored
            br.setncatts(attributes)
        return path

    def reader(self, path):
        return simple.DUMFRICReader(FileNames=[str(path)])

    def radial_field(self, path):
        grid = output(self.reader(path))
        x = points(grid)
        br = (array(grid, "B") * x).sum(-1) / np.linalg.norm(x, axis=-1)
        return br.reshape(SHAPE)[:, ::-1]

    def assert_as_netcdf4_reads(self, missing, stored, kind="NETCDF4", **attributes):
        with self.subTest(type=stored.dtype, kind=kind, **attributes):
            path = self.write(stored, kind, **attributes)
            with netCDF4.Dataset(path) as file:
                expected = file["br"][:].astype(float).filled(np.nan)
            self.assertEqual(np.isnan(expected).any(), missing)
            assert_allclose(self.radial_field(path), expected, rtol=5e-7, atol=1e-6)

    def test_marks_and_limits(self):
        for name in ("f4", "f8", "i1", "i2", "i4"):
            typed = np.dtype(name).type
            for attributes in (dict(_FillValue=typed(7)), dict(missing_value=typed([7, 9])),
                               dict(valid_min=typed(3)), dict(valid_max=typed(90)),
                               dict(valid_range=typed([3, 90]))):
                self.assert_as_netcdf4_reads(True, typed(COUNTS), "NETCDF3_CLASSIC", **attributes)

    def test_the_default_fill_of_each_type(self):
        for name in ("f4", "f8", "i2", "u2", "i4", "u4", "i8", "u8"):
            stored = COUNTS.astype(name)
            stored[2, 2, 2] = netCDF4.default_fillvals[name]
            self.assert_as_netcdf4_reads(True, stored)

    def test_packing(self):
        self.assert_as_netcdf4_reads(False, np.float32(COUNTS), scale_factor=0.5)
        self.assert_as_netcdf4_reads(False, np.int32(COUNTS), add_offset=-3.5)
        self.assert_as_netcdf4_reads(True, np.int16(COUNTS), scale_factor=np.float32(0.1),
                                     add_offset=np.float32(2), _FillValue=7, valid_max=np.int16(90))

    def test_unsigned(self):
        for name in ("i1", "i2", "i4"):
            self.assert_as_netcdf4_reads(True, (COUNTS - 50).astype(name), "NETCDF3_CLASSIC",
                                         _Unsigned="true", _FillValue=-1, scale_factor=0.5)

    def test_attributes_of_another_type_than_their_variable(self):
        tenths = np.float32(COUNTS / 10)
        for stored, attributes, missing in (
                (tenths, dict(missing_value=0.7), COUNTS == 7),
                (tenths, dict(missing_value="0.7"), COUNTS == 7),
                (np.int16(COUNTS), dict(scale_factor=0.1, valid_range=[0.3, 9.0]),
                 (COUNTS < 3) | (COUNTS > 90))):
            assert_allclose(self.radial_field(self.write(stored, **attributes)),
                            np.where(missing, np.nan, tenths), atol=1e-6)

    def test_a_date_of_type_string(self):
        path = self.write(np.float64(COUNTS))
        with netCDF4.Dataset(path, "a") as file:
            file.setncattr_string("date", "2012Dec15_1230")
        hours = (np.datetime64("2012-12-15T12:30") - np.datetime64("1970")) / np.timedelta64(1, "h")
        assert_array_equal(np.ravel(self.reader(path).TimestepValues), [hours])

    def test_what_makes_no_sense_is_refused(self):
        for options, word in ((dict(scale_factor="large"), "scale_factor of 'br'"),
                              (dict(scale_factor=0.0), "scale_factor of 0"),
                              (dict(valid_range=[1.0]), "two numbers"),
                              (dict(order=("ph", "r", "th")), "another order")):
            self.assert_refused(self.reader(self.write(np.float64(COUNTS), **options)), word)

    def test_a_dipole_with_one_missing_node(self):
        grid = output(self.reader(harness.third_party("dumfric/dipole_fill_value.nc")))
        self.assertEqual(np.isnan(array(grid, "B")).any(-1).sum(), 1)
        self.assertLess(np.nanmax(abs(array(grid, "B"))), 2.001)


if __name__ == "__main__":
    harness.main()
