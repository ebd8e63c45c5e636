"""CubeReader, on the ways in which FITS, netCDF and HDF5 files state positions and values."""
import itertools

import h5py
import netCDF4
import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from numpy.testing import assert_allclose
from paraview import simple
from scipy.io import readsav

import harness
from formats import cubes, space
from harness import array, output, points

STEPS, FIRST = np.array([2, 3, 1]), np.array([10, -6, 4])
AXES = [first + step * np.arange(count) for first, step, count in zip(FIRST, STEPS, (5, 6, 7))]
LISTS = dict(zip("xyz", AXES))
POINTS = space.lattice(*AXES)
B = (100 * cubes.buried_charges(POINTS / 3)).transpose(2, 1, 0, 3)  # indexed [i, j, k]
Z_FASTEST = {"AxisOrder": "Z Fastest, X Slowest"}
X_FASTEST = {"AxisOrder": "X Fastest, Z Slowest"}


def reader(path, **properties):
    return simple.CubeReader(FileNames=[str(path)], FindSeries=0, **properties)


def field(group="", b=B):
    return cubes.components(b, [group + name for name in ("bx", "by", "bz")])


def named(pattern, values=AXES):
    return {pattern.format(letter, n + 1): values[n] for n, letter in enumerate("xyz")}


class Case(harness.TestCase):
    def path(self, suffix):
        return self.folder / f"{len(list(self.folder.iterdir()))}.{suffix}"

    def assert_reads(self, cube, b=B, places=POINTS, error=1e-13):
        grid = output(cube)
        assert_allclose(points(grid), places.reshape(-1, 3), atol=1e-12)
        assert_allclose(array(grid, "B"), b.transpose(2, 1, 0, 3).reshape(-1, 3), 0, error)


class HDF5(Case):
    def write(self, datasets, attributes={}, **options):
        path = self.path("h5")
        with h5py.File(path, "w", **options) as file:
            file.update(datasets)
            for owner, values in attributes.items():
                file[owner].attrs.update(values)
        return path

    def test_positions_in_any_usual_place_shape_and_type(self):
        edges = [np.append(axis, axis[-1] + step) - step / 2 for axis, step in zip(AXES, STEPS)]
        for positions in [
                named("run/{}"), named("grid/{}"), named("{}c"), named("x{1}v"),
                named("run/coords/{}_coord"), named("{}_edges", edges),
                {**named("{}f", edges), **named("{}s")},
                {**named("run/{}"), **named("{}", [2 * axis for axis in AXES])},
                named("{}", [axis[:, None] for axis in AXES]),
                named("{}", np.meshgrid(*AXES, indexing="ij", sparse=True)),
                {**named("d{}", STEPS), **named("{}0", FIRST)},
                {**named("d{}", STEPS), **named("{}min", FIRST)},
                {**named("d{}", STEPS), **named("{}min", FIRST - STEPS / 2),
                 **named("{}max", FIRST + STEPS * np.array([4.5, 5.5, 6.5]))},
                {**named("d{}", STEPS), **named("{}_min", FIRST),
                 **named("{}_max", [axis[-1] for axis in AXES])},
                {"z": AXES[2], "dx": 2.0, "dy": 3.0, "x0": 10, "y0": -6}]:
            with self.subTest(list(positions)):
                self.assert_reads(reader(self.write({**field("run/"), **positions}), **Z_FASTEST))

    def test_spacings_in_attributes(self):
        for owner in ("/", "run", "run/bx"):
            stated = {owner: {**named("d{}", STEPS), **named("{}_origin", FIRST)}}
            self.assert_reads(reader(self.write(field("run/"), stated), **Z_FASTEST))

    def test_whole_meshes_also_give_the_order(self):
        mesh = POINTS.transpose(2, 1, 0, 3)
        for order in itertools.permutations(range(3)):
            self.assert_reads(reader(self.write({
                **field(b=B.transpose(*order, 3)),
                **cubes.components(mesh.transpose(*order, 3), "XYZ")})))

    def test_components_called_x_y_and_z_are_no_positions(self):
        path = self.write({**cubes.components(B, ["B/x", "B/y", "B/z"]), **LISTS})
        self.assert_reads(reader(path, **Z_FASTEST))

    def test_positions_that_cannot_be_used_are_named(self):
        x, y, z = np.meshgrid(*AXES, indexing="ij")
        for datasets, attributes, name in [
                (dict(x=x + y, y=y + z, z=z + x), {}, "'x'"),
                (dict(r=AXES[0], theta=AXES[1], phi=AXES[2]), {}, "'phi'"),
                ({**named("a/{}"), **named("c/{}")}, {}, "'a/x'"),
                ({}, {"/": {"spacing": STEPS}}, "'spacing'")]:
            cube = reader(self.write({**field(), **datasets}, attributes), **Z_FASTEST)
            output(cube)
            self.assert_warned(name, "Set Spacing")
            cube.Spacing, cube.Origin = STEPS.tolist(), FIRST.tolist()
            self.assert_reads(cube)

    def test_marks_and_packing(self):
        holed = B.copy()
        holed[1, 2, 3] = np.nan
        for stated in [dict(_FillValue=-1e10), dict(missing_value=[5, -1e10]), dict(valid_min=-99)]:
            path = self.write({**field(b=np.nan_to_num((holed - 1) / 2, nan=-1e10)), **LISTS},
                              dict.fromkeys(field(), dict(stated, scale_factor=2., add_offset=1.)))
            self.assert_reads(reader(path, **Z_FASTEST), holed)

    def test_half_precision_and_matlab(self):
        half = B.astype("f2")
        path = self.write({**field(b=half), **LISTS}, userblock_size=512)
        path.write_bytes(b"MATLAB 7.3" + path.read_bytes()[10:])
        self.assert_reads(reader(path, **Z_FASTEST), half)

    def test_one_time_is_read_and_three_are_not_taken_for_components(self):
        self.assert_reads(reader(self.write({**field(b=B[None]), **LISTS}), **Z_FASTEST))
        path = self.write(field(b=np.stack([B] * 3)))
        self.assert_refused(reader(path), "each time a file of its own")

    def test_components_in_different_units(self):
        path = self.write({**field(), **LISTS}, {"bx": {"units": "G"}, "bz": {"units": "T"}})
        output(reader(path, **Z_FASTEST))
        self.assert_warned("'bx' and 'bz' have different units")

    def test_numbered_components_are_the_field_and_the_velocity_is_not(self):
        for pattern in "B{1}", "Bx{1}", "run/b_{1}", "run/b{}", "mag_field_{}":
            with self.subTest(pattern):
                cube = reader(self.write({**named(pattern, np.moveaxis(B, 3, 0)), **LISTS,
                                          **named("v{}", np.moveaxis(7 * B, 3, 0))}), **Z_FASTEST)
                self.assert_reads(cube)
                assert_allclose(array(output(cube), "v"), 7 * array(output(cube), "B"))

    def test_numbered_axes_may_be_angles(self):
        path = self.write({**named("B{1}", np.moveaxis(B, 3, 0)), **named("x{1}")})
        self.assert_reads(reader(path, **Z_FASTEST))
        self.assert_warned("only numbered", "Prepare Field")
        self.assert_reads(reader(path, FieldName="B", **Z_FASTEST))

    def test_faces_are_averaged_and_give_the_order(self):
        """The mean of a linear field on two faces is its value at the centre."""
        slope = np.array([[1, 2, 3], [4, -3, 5], [6, 7, 2]])
        centres = [first + step * np.arange(n) for first, step, n in zip(FIRST, STEPS, (9, 10, 11))]
        places = space.lattice(*centres)
        faces = []
        for c in range(3):
            axes = list(centres)
            axes[c] = np.append(axes[c], axes[c][-1] + STEPS[c]) - STEPS[c] / 2
            faces.append((space.lattice(*axes) @ slope[c]).T)
        for order in itertools.permutations(range(3)):
            path = self.write({**named("b{}", [each.transpose(order) for each in faces]),
                               "v": places.transpose(2, 1, 0, 3).transpose(*order, 3),
                               **named("{}", centres)})
            self.assert_reads(reader(path), (places @ slope.T).transpose(2, 1, 0, 3), places)

    def test_another_quantity_is_not_taken_for_the_field(self):
        for name in "a", "v", "j", "u", "e", "vel", "run/v", "vector_potential", "Efield":
            path = self.write({**field(b=B), **LISTS})
            with h5py.File(path, "a") as file:
                for letter in "xyz":
                    file.move("b" + letter, f"{name}_{letter}")
            self.assert_refused(reader(path, **Z_FASTEST), f"'{name}'", "FieldName")
            self.assert_reads(reader(path, FieldName=name, **Z_FASTEST))

    def test_components_that_cannot_be_joined_are_named(self):
        path = self.write({**cubes.components(B, ["br", "bt", "bp"]), "w": B, **LISTS})
        self.assert_refused(reader(path, **Z_FASTEST), "'bp'", "Prepare Field")


class NetCDF(Case):
    def write(self, kind, order="zyx", names="xyz", units={}, b=B, stored="f8", **attributes):
        path, names = self.path("nc"), dict(zip("xyz", names))
        with netCDF4.Dataset(path, "w", format=kind) as file:
            file.createDimension("time", None)
            for letter, name in names.items():
                file.createDimension(name, len(LISTS[letter]))
                if units is not None:
                    unit, factor = units.get(letter, ("Mm", 1))
                    variable = file.createVariable(name, "f8", name)
                    variable.setncatts({"units": unit, "axis": letter.upper()})
                    variable[:] = factor * LISTS[letter]
            for name, values in field(b=b).items():
                variable = file.createVariable(name, stored, ["time", *map(names.get, order)])
                variable.setncatts(attributes)
                variable[0] = values.transpose(["xyz".index(letter) for letter in order])
        return path

    def test_dimensions_give_the_order_and_the_positions(self):
        for kind, order in itertools.product(["NETCDF4", "NETCDF3_CLASSIC"], ["zyx", "xzy"]):
            self.assert_reads(reader(self.write(kind, order, ["east", "north", "height"])))
            self.assert_reads(reader(self.write(kind, order, units=None), Spacing=STEPS.tolist(),
                                     Origin=FIRST.tolist()))

    def test_further_arrays_have_their_own_order(self):
        x, y, z = np.moveaxis(POINTS.transpose(2, 1, 0, 3), 3, 0)
        for kind in "NETCDF4", "NETCDF3_CLASSIC":
            path = self.write(kind)
            with netCDF4.Dataset(path, "a") as file:
                for order in itertools.permutations(range(3)):
                    names = ["xyz"[axis] for axis in order]
                    file.createVariable("eta" + str(order[0]) + str(order[1]), "f8", names)[:] = (
                        x + 20 * y + 400 * z).transpose(order)
            grid = output(reader(path))
            for first, second in itertools.permutations(range(3), 2):
                assert_allclose(array(grid, f"eta{first}{second}"), points(grid) @ [1, 20, 400])

    def test_a_further_array_at_other_points_is_said(self):
        path = self.write("NETCDF4")
        with netCDF4.Dataset(path, "a") as file:
            file.createDimension("shifted", len(AXES[0]))
            file.createVariable("shifted", "f8", "shifted")[:] = AXES[0] + 1
            file.createVariable("eta", "f8", ["z", "y", "shifted"])[:] = 1
        self.assert_reads(reader(path))
        self.assert_warned("'eta' has the dimension 'shifted'")

    def test_depth_counts_downwards(self):
        for kind, sign in ("NETCDF4", 1), ("NETCDF3_CLASSIC", 1), ("NETCDF4", -1):
            path = self.write(kind, names=["x", "y", "level"], units={"z": ("Mm", -1)},
                              b=B * [1, 1, sign])
            with netCDF4.Dataset(path, "a") as file:
                file["level"].positive = "down"
            self.assert_reads(reader(path), B * [1, 1, sign])
            self.assert_messages(*[["'level' counts downwards", "Calculator"]] * (sign < 0))

    def test_lengths_are_brought_to_the_unit_of_x(self):
        self.assert_reads(reader(self.write("NETCDF4", units={"y": ("mm", 1e9), "z": ("km", 1e3)})))
        cube = reader(self.write("NETCDF4", units=dict.fromkeys("xy", ("arcsec", 1))))
        output(cube)
        self.assert_warned("different units")
        cube.Spacing, cube.Origin = [2, 3, 0], [10, -6, 0]
        self.assert_reads(cube)

    def test_angles_are_not_taken_for_lengths(self):
        output(reader(self.write("NETCDF4", names=["lon", "lat", "r"]), **X_FASTEST))
        self.assert_warned("'r' does not clearly give positions")

    def test_packed_integers_with_a_hole(self):
        holed = np.ma.array(B)
        holed[1, 2, 3] = np.ma.masked
        for kind in ("NETCDF4", "NETCDF3_64BIT_OFFSET"):
            path = self.write(kind, b=holed, stored="i2", scale_factor=1e-3, add_offset=1.0)
            self.assert_reads(reader(path), holed.filled(np.nan), error=5.01e-4)


class FITS(Case):
    def write(self, stored, header):
        path = self.path("fits")
        fits.PrimaryHDU(stored, fits.Header(header)).writeto(path, output_verify="ignore")
        return path

    def test_world_coordinates_are_those_of_astropy(self):
        for order, flips in itertools.product([(0, 1, 2), (2, 0, 1)], [(1, 1, 1), (-1, 1, -1)]):
            world = WCS(naxis=4)
            world.wcs.cd = np.diag([*(STEPS * flips), 1.0])[:, [*order, 3]]
            world.wcs.ctype, world.wcs.crpix = ["X", "Y", "Z", ""], [2, 2, 2, 1]
            world.wcs.crval = [*(axis[::flip][1] for axis, flip in zip(AXES, flips)), 0]
            assert_allclose(world.wcs_pix2world([[0] * 4], 0)[0, :3],
                            [axis[::flip][0] for axis, flip in zip(AXES, flips)])
            stored = B[::flips[0], ::flips[1], ::flips[2]].transpose(*order, 3).T
            self.assert_reads(reader(self.write(stored, world.to_header())))

    def test_a_matrix_for_two_axes_and_another_unit_for_the_third(self):
        cards = dict(CD1_1=2, CD2_2=3, CDELT3=1000, CUNIT1="Mm", CUNIT2="Mm", CUNIT3="km")
        self.assert_reads(reader(self.write(B.T, cards), **X_FASTEST), places=POINTS - FIRST)

    def test_spacings_with_the_names_of_attributes(self):
        cards = {**named("D{}", STEPS), **named("{}0", FIRST)}
        self.assert_reads(reader(self.write(B.T, cards), **X_FASTEST))
        output(reader(self.write(B.T, dict(XMAX=3)), **X_FASTEST))
        self.assert_warned("'xmax'", "Set Spacing")

    def test_origin_replaces_the_reference(self):
        cards = {**named("CDELT{1}", STEPS), **named("CRVAL{1}", [7, 7, 7])}
        self.assert_reads(reader(self.write(B.T, cards), Origin=FIRST.tolist(), **X_FASTEST))

    def test_a_turned_box_is_said(self):
        cube = reader(self.write(B.T, dict(named("CDELT{1}", STEPS), CROTA2=30)), **X_FASTEST)
        self.assert_reads(cube, places=POINTS - FIRST)
        self.assert_warned("turns or shears")
        cube.Spacing = STEPS.tolist()
        self.assert_reads(cube, places=POINTS - FIRST)


class IDL(Case):
    def test_lists_of_integers(self):
        for stored, compressed in itertools.product(["i2", "i4"], [False, True]):
            lists = named("{}", [axis.astype(stored) for axis in AXES])
            path = cubes.write_idl(self.path("sav"), dict(lists, B=B), compressed)
            assert_allclose(readsav(str(path)).y, AXES[1])
            self.assert_reads(reader(path))


harness.main()
