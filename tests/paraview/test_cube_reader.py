"""CubeReader, on files that NumPy, h5py and astropy write, and on IDL files that SciPy reads."""
import itertools

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from scipy.io import readsav

import harness
from formats import cubes, space
from harness import array, output

SIZE = (9, 8, 7)
B = cubes.sample(SIZE)
SINGLE = B.astype("f4")
ORDERS = {"".join(order): f"{order[0].upper()} Fastest, {order[2].upper()} Slowest"
          for order in itertools.permutations("xyz")}


def reader(path, **properties):
    return simple.CubeReader(FileNames=[str(path)], **properties)


def values(cube, name="B", time=None):
    """Indexed [i, j, k, component]."""
    grid = output(cube, time)
    return array(grid, name).reshape(*grid.GetDimensions()[::-1], -1).transpose(2, 1, 0, 3)


class CubeCase(harness.TestCase):
    def assert_gives(self, cube, expected, name="B"):
        found = values(cube, name)
        assert_array_equal(found, expected)
        self.assertEqual(found.dtype, expected.dtype)

    def saved(self, stored, name="b.npy"):
        np.save(self.folder / name, stored)
        return self.folder / name


class Formats(CubeCase):
    def test_idl_plain_and_compressed(self):
        for b, compressed in itertools.product([B, SINGLE], [False, True]):
            variables = {"INFO": "A field", **cubes.components(b), "FLAGS": np.ones(SIZE, "i4")}
            path = cubes.write_idl(self.folder / "b.sav", variables, compressed)
            assert_array_equal(readsav(str(path)).by.T, b[..., 1])
            self.assert_gives(reader(path), b)

    def test_idl_with_counts_of_64_bits(self):
        path = cubes.write_idl(self.folder / "b.sav", cubes.components(B), large=True)
        with self.assertWarnsRegex(UserWarning, "64-bit"):
            assert_array_equal(readsav(str(path)).bz.T, B[..., 2])
        self.assert_gives(reader(path), B)

    def test_idl_with_one_array_of_any_name(self):
        for stored, compressed in itertools.product([B, B.transpose(3, 0, 1, 2)], [False, True]):
            path = cubes.write_idl(self.folder / "b.sav", {"BVEC": stored}, compressed)
            self.assert_gives(reader(path), B)

    def test_idl_with_its_own_positions(self):
        axes = [np.linspace(0, 3, count) ** 2 + 1 for count in SIZE]
        b = cubes.buried_charges(space.lattice(*axes)).transpose(2, 1, 0, 3)
        path = cubes.write_idl(self.folder / "b.sav", dict(zip("XYZ", axes), B=b), True)
        found = harness.points(output(reader(path)))
        assert_array_equal(found, space.lattice(*axes).reshape(-1, 3))

    def test_positions_that_fall_or_are_the_edges_of_cells(self):
        size = (9, 12, 19)  # more than one slab of planes
        edges = [np.linspace(1, 3, count + 1) ** 2 for count in size]
        centres = [(edge[1:] + edge[:-1]) / 2 for edge in edges]
        b = cubes.buried_charges(space.lattice(*centres)).transpose(2, 1, 0, 3)
        for axes, ways in itertools.product([centres, edges], itertools.product([1, -1], repeat=3)):
            lists = {name: axis[::way] for name, axis, way in zip("XYZ", axes, ways)}
            stored = b[::ways[0], ::ways[1], ::ways[2]]
            cube = reader(cubes.write_idl(self.folder / "b.sav", dict(lists, B=stored)))
            self.assert_gives(cube, b)
            assert_array_equal(harness.points(output(cube)), space.lattice(*centres).reshape(-1, 3))
        cube.Spacing = [0.9, 0, 0]
        self.assert_gives(cube, b)
        assert_allclose(output(cube).GetBounds()[:4], [0, 7.2, *centres[1][[0, -1]]])

    def test_fits_gives_its_spacing(self):
        b = cubes.sample(SIZE, (0.5, 1.25, 0.75))
        for interleaved, key in ((0, "CDELT{0}"), (1, "CD{0}_{0}")):
            cards = {key.format(n + 1 + interleaved): step
                     for n, step in enumerate([0.75, -1.25, 0.5])}
            stored = cubes.arranged(b[:, ::-1], "zyx", interleaved)
            cube = reader(cubes.write_fits(self.folder / "b.fits", stored, **cards),
                          AxisOrder=ORDERS["zyx"])
            self.assert_gives(cube, b)
            assert_allclose(output(cube).GetBounds(), [0, 4, 0, 8.75, 0, 4.5])

    def test_a_doubtful_spacing_of_1_is_reported(self):
        order = {"AxisOrder": ORDERS["zyx"]}
        output(reader(self.saved(B.copy()), Spacing=[1, 1, 0], **order))
        self.assert_warned("along 'z' is taken as 1", "Set Spacing")
        output(reader(cubes.write_idl(self.folder / "b.sav", {"X": np.arange(3.0), "B": B})))
        self.assert_warned("along 'xyz' is taken as 1", "do not all fit")
        output(reader(cubes.write_fits(self.folder / "b.fits", B, CDELT2=360, CDELT3=0.5,
                                       CDELT4=0.5, CUNIT2="km", CUNIT3="arcsec"), **order))
        self.assert_warned("along 'xyz' is taken as 1", "different units")

    def test_other_arrays_of_the_same_size_are_offered(self):
        variables = {**cubes.components(2 * B, ["J_X", "J_Y", "J_Z"]), "ALPHA": SINGLE[..., 0],
                     **cubes.components(B), "SMALL": B[1:, ..., 0], "MAP": B[:, :, 0, 2]}
        cube = reader(cubes.write_idl(self.folder / "b.sav", variables))
        self.assertEqual(list(cube.PointArrays), ["B", "J", "ALPHA"])
        self.assert_gives(cube, 2 * B, "J")
        self.assert_gives(cube, SINGLE[..., :1], "ALPHA")
        cube.PointArrays = ["B"]
        self.assertEqual(output(cube).GetPointData().GetNumberOfArrays(), 1)

    def test_wiegelmann(self):
        path = cubes.write_wiegelmann(self.folder, B)
        self.assert_gives(reader(path), B)
        (self.folder / "grid.ini").write_text("NZ = 7 nx 9\r\nmu 0.1 ny=8", "utf-16")
        self.assert_gives(reader(path), B)

    def test_nf2(self):
        date = "2011-02-15T01:12:00"
        for path in [cubes.write_hdf5(self.folder / "b.hdf5", {"B": B}, Mm_per_pixel=0.72,
                                      time=date),
                     cubes.write_fits(self.folder / "b.fits", SINGLE, MM_P_PIX=0.72,
                                      **{"DATE-OBS": date})]:
            cube = reader(path)
            self.assert_gives(cube, SINGLE)
            assert_allclose(output(cube).GetBounds()[1::2], 0.72 * (np.array(SIZE) - 1))
            assert_allclose(cube.TimestepValues, np.datetime64(date).astype(int) / 3600, 1e-15)

    def test_one_of_several_fields_in_groups(self):
        datasets = {**cubes.components(B, ["nlfff/bx", "nlfff/by", "nlfff/bz"]),
                    **cubes.components(2 * B, ["pot/bx", "pot/by", "pot/bz"])}
        path = cubes.write_hdf5(self.folder / "b.h5", datasets)
        self.assert_refused(reader(path), "FieldName", "'nlfff/b', 'pot/b'")
        self.assert_gives(reader(path, FieldName="pot/b", AxisOrder=ORDERS["zyx"]), 2 * SINGLE)

    def test_numpy_in_either_memory_order_precision_and_byte_order(self):
        for real, (layout, order) in itertools.product(["<f4", ">f4", "<f8", ">f8"],
                                                       [("C", "zyx"), ("F", "xyz")]):
            path = self.saved(B.astype(real, order=layout))
            self.assert_gives(reader(path, AxisOrder=ORDERS[order]), B.astype(real[1:]))

    def test_numpy_with_a_later_header(self):
        with open(self.folder / "b.npy", "wb") as file:
            np.lib.format.write_array(file, B.copy(), (2, 0))
        self.assert_gives(reader(self.folder / "b.npy", AxisOrder=ORDERS["zyx"]), B)

    def test_three_points_at_both_ends_leave_the_components_to_the_user(self):
        b = cubes.sample((3, 5, 3))
        for interleaved in (0, 1):
            path = self.saved(cubes.arranged(b, "xyz", interleaved))
            self.assert_gives(reader(path, AxisOrder=ORDERS["xyz"], Interleaved=interleaved), b)

    def test_a_raw_cube_in_a_fortran_record(self):
        path = self.folder / "b.binary"
        path.write_bytes(b"mark" + cubes.arranged(B, "xyz", True).astype(">f4").tobytes() + b"mark")
        self.assert_gives(reader(path, Dimensions=SIZE, Precision="Float32", ByteOrder="Big Endian",
                                 Interleaved=1, HeaderSize=4, AxisOrder=ORDERS["xyz"]), SINGLE)

    def test_spacing_and_origin(self):
        path = cubes.write_hdf5(self.folder / "b.h5", {"B": B}, Mm_per_pixel=0.72)
        cube = reader(path, Spacing=[0.5, 0, 0.75], Origin=[-2, 1, 0])
        assert_allclose(output(cube).GetBounds(), [-2, 2, 1, 1 + 7 * 0.72, 0, 4.5])
        self.assert_refused(reader(path, Spacing=[1, -1, 1]), "along y", "Spacing")

    def test_a_series(self):
        for step in (1, 2, 10):
            path = cubes.write_idl(self.folder / f"b{step}.sav", {"B": step * B})
        cube = simple.OpenDataFile(str(path))
        self.assertEqual(list(cube.TimestepValues), [0, 1, 2])
        assert_array_equal(values(cube, time=1), 2 * B)

    def test_file_open_finds_this_reader_and_leaves_others_their_files(self):
        small = harness.SAMPLE_DATA.parent / "tests" / "data" / "small"
        (self.folder / "b.binary").write_bytes(B.tobytes())
        for path, name in [(cubes.write_wiegelmann(self.folder, B), "CubeReader"),
                           (self.saved(B), "CubeReader"), (self.folder / "b.binary", "CubeReader"),
                           (cubes.write_hdf5(self.folder / "b.hdf5", {"B": B}), "CubeReader"),
                           (cubes.write_fits(self.folder / "b.fits", B), "CubeReader"),
                           (small / "ufit" / "plain.bin", "UFiTReader"),
                           (small / "magnetogram" / "adapt.fits", "MagnetogramReader")]:
            self.assertEqual(simple.OpenDataFile(str(path)).GetXMLName(), name, path)


class AxisOrder(CubeCase):
    def test_every_order_is_found_by_the_divergence_and_said(self):
        for (order, label), interleaved in itertools.product(ORDERS.items(), (0, 1)):
            stored = cubes.arranged(B, order, interleaved)
            stored.tofile(self.folder / "b.binary")
            for cube in [reader(self.saved(stored)),
                         reader(self.folder / "b.binary", Dimensions=SIZE,
                                Interleaved=interleaved)]:
                self.assert_gives(cube, B)
                self.assert_warned(label, "AxisOrder")

    def test_noise_unequal_spacing_and_missing_values_do_not_mislead(self):
        spacing = (0.1, 0.4, 0.2)
        b = cubes.sample((70, 20, 30), spacing)
        b *= 1 + 1e-3 * np.random.default_rng(1).standard_normal(b.shape)
        b[30:33, 10, 15] = np.nan
        self.assert_gives(reader(self.saved(b.copy()), Spacing=spacing), b)
        self.assert_warned(ORDERS["zyx"])

    def test_a_field_that_fits_several_orders_or_none_is_left_to_the_user(self):
        for field in [lambda x: np.sin(x[..., :1]) * [0, 1, 0] + [0, 0, 1], np.sin, np.ones_like]:
            b = cubes.sample(SIZE, field=field).copy()
            self.assert_refused(reader(self.saved(b)), "b.npy", "Set AxisOrder")
            self.assert_gives(reader(self.saved(b), AxisOrder=ORDERS["zyx"]), b)

    def test_an_order_that_the_divergence_belies_is_kept_with_a_warning(self):
        swapped = B.transpose(2, 1, 0, 3)
        for cube in [reader(cubes.write_idl(self.folder / "b.sav", {"B": swapped})),
                     reader(self.saved(B.copy()), AxisOrder=ORDERS["xyz"])]:
            self.assert_gives(cube, swapped)
            self.assert_warned(f"read as '{ORDERS['xyz']}'", f"smaller as '{ORDERS['zyx']}'")


class Faults(CubeCase):
    def test_a_cut_file_of_each_kind(self):
        for path, words in [(cubes.write_idl(self.folder / "a.sav", {"B": B}), "cut short"),
                            (cubes.write_idl(self.folder / "b.sav", {"B": B}, True), "cut short"),
                            (self.saved(B), "cut short"),
                            (cubes.write_wiegelmann(self.folder, B), "grid.ini call for 12096"),
                            (cubes.write_hdf5(self.folder / "b.h5", {"B": B}), "cut short"),
                            (cubes.write_fits(self.folder / "b.fits", B), "not a whole FITS")]:
            path.write_bytes(path.read_bytes()[:path.stat().st_size * 3 // 4])
            self.assert_refused(reader(path), path.name, words)

    def test_damage_that_only_the_checksum_shows(self):
        path = cubes.write_idl(self.folder / "b.sav", cubes.components(B), compressed=True)
        data = bytearray(path.read_bytes())
        data[-17] ^= 1
        path.write_bytes(data)
        self.assert_refused(reader(path), "b.sav", "incorrect data check")

    def test_a_file_with_no_field(self):
        (self.folder / "b.bin").write_text("Hello")
        for path, words in [(self.folder / "b.bin", "set Dimensions"),
                            (self.saved(B[..., 0], "a.npy"), "np.stack"),
                            (self.saved(B.astype(int), "b.npy"), "float32 or float64"),
                            (self.saved(B[..., :2], "c.npy"), "no vector field"),
                            (cubes.write_idl(self.folder / "b.sav", {"BX": B[..., 0]}), "BX, BY"),
                            (cubes.write_hdf5(self.folder / "b.h5", {"Data": B[..., 0]}), "bx, by"),
                            (cubes.write_fits(self.folder / "b.fits", B[0]), "four axes")]:
            self.assert_refused(reader(path), path.name, words)

    def test_a_raw_cube_must_have_the_size_that_is_given(self):
        SINGLE.tofile(self.folder / "b.binary")
        for size, words in [(SIZE, "6048 bytes, where Dimensions, Precision and HeaderSize"),
                            ((9, 0, 7), "9 by 0 by 7"), ((10 ** 6,) * 3, "call for 2.4e+19")]:
            self.assert_refused(reader(self.folder / "b.binary", Dimensions=size), words)

    def test_a_dataset_whose_values_are_not_in_the_file(self):
        import h5py
        (self.folder / "raw").write_bytes(bytes(B.nbytes))
        for options, words in [
                (dict(shape=B.shape), "does not hold all"),
                (dict(shape=(20000, 20000, 200, 3), chunks=(8, 8, 8, 3)), "does not hold all"),
                (dict(shape=B.shape, external=self.folder / "raw"), "other files")]:
            with h5py.File(self.folder / "b.h5", "w") as file:
                file.create_dataset("B", dtype="f8", **options)
                file.attrs["Mm_per_pixel"] = 1
            self.assert_refused(reader(self.folder / "b.h5"), "b.h5", words)


class RealFiles(CubeCase):
    def test_an_active_region_from_idl(self):
        converted = harness.third_party("vtk/active_region_64.vti")
        expected = output(simple.XMLImageDataReader(FileName=[str(converted)]))
        cube = reader(harness.third_party("cubes/active_region.sav"))
        assert_array_equal(array(output(cube), "B"), array(expected, "B"))
        self.assertEqual(output(cube).GetBounds(), expected.GetBounds())

    def test_the_order_of_a_real_extrapolation_is_found(self):
        stored = readsav(str(harness.third_party("cubes/active_region.sav")))
        b = np.stack([stored.bx.T, stored.by.T, stored.bz.T], axis=-1).astype("f4")
        for order, label in ORDERS.items():
            self.assert_gives(reader(self.saved(cubes.arranged(b, order, True))), b)
            self.assert_warned(label)

    def test_q_perp_of_a_raw_cube_is_that_of_k_qsl(self):
        theirs = np.fromfile(harness.third_party("cubes/qvalue.binary"))[:161 ** 2].reshape(161, -1)
        cube = reader(harness.third_party("cubes/bxyz.binary"), Dimensions=[33] * 3)
        across = np.linspace(0, 32, 161)[2::4]
        seeds = harness.point_source(space.lattice(across, across, [17]))
        ours = array(output(simple.USlipFieldLineMap(Input=cube, SeedSource=seeds)), "QPerp")
        self.assert_warned(ORDERS["xyz"])
        errors = abs(ours / 10 ** abs(theirs[2::4, 2::4].ravel()) - 1)
        self.assertLess(np.median(errors), 1e-3)


harness.main()
