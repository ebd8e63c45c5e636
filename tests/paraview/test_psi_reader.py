"""Predictive Science's files: fields in PSIReader, and maps in MagnetogramReader."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import servermanager, simple

import harness
from formats import psi, space
from formats.dumfric import buried_charges
from harness import array, output, points

STAGGERED = ["POT3D", "MAS"]
SMALL = psi.Mesh("MAS", (4, 6, 8))


def reader(path, **properties):
    return simple.PSIReader(FileNames=[str(path)], **properties)


def map_reader(path):
    return simple.MagnetogramReader(FileNames=[str(path)])


def on_mesh(grid, name):
    """Indexed [phi, theta, r, component]."""
    values = points(grid) if name == "points" else array(grid, name)
    return values.reshape(*(np.array(grid.GetExtent()[::-2]) + 1), -1)


def waves(x):
    """Its own curl."""
    return np.sin(np.roll(x, 1, -1)) + np.cos(np.roll(x, -1, -1))


def radius(x):
    return np.linalg.norm(x, axis=-1)


def median_sigma(run, **properties):
    return np.nanmedian(array(output(simple.USlip(Input=run, **properties)), "SigmaMagnitude"))


class Fields(harness.TestCase):
    def test_components_on_one_mesh_come_unchanged_and_without_a_curl(self):
        mesh = psi.Mesh("Main", (4, 6, 8))
        run = reader(mesh.write_vector(self.folder, waves))
        self.assertEqual(list(run.PointArrays), ["B"])
        grid = output(run)
        assert_allclose(on_mesh(grid, "points"),
                        space.position("Spherical", space.lattice(*mesh.main)), atol=1e-14)
        assert_allclose(array(grid, "B"), waves(points(grid)), atol=1e-14)

    def errors(self, mesh, rows):
        grid = output(reader(mesh.write_vector(self.folder, waves)))
        exact = waves(on_mesh(grid, "points"))
        return [abs(on_mesh(grid, name) - exact)[:, rows].max() for name in ["B", "StaggeredCurlB"]]

    def test_the_field_and_its_staggered_curl_are_of_second_order(self):
        for layout in STAGGERED:
            for region in [{}, dict(theta=(0.5, 2), phi=(1, 3))]:
                errors = [self.errors(psi.Mesh(layout, (n, 2 * n, 3 * n), **region),
                                      slice(None) if region else slice(n // 4, -n // 4))
                          for n in (12, 24)]
                assert_allclose(np.log2(np.divide(*errors)), 2, atol=0.15)

    def test_the_curl_converges_on_the_poles_too(self):
        for layout in STAGGERED:
            errors = [self.errors(psi.Mesh(layout, (n, 2 * n, 3 * n)), [0, 1, -2, -1])[1]
                      for n in (12, 24)]
            self.assertLess(errors[1], 0.6 * errors[0])

    def test_a_field_that_is_potential_on_its_mesh_has_no_curl(self):
        for layout in STAGGERED:
            mesh = psi.Mesh(layout, (8, 12, 16))
            run = reader(mesh.write_gradient(self.folder, lambda x: buried_charges(1.5 * x)))
            self.assertLess(abs(array(output(run), "StaggeredCurlB")).max(), 4e-13)

    def test_single_precision_still_reaches_the_poles_and_closes(self):
        path = SMALL.write_vector(self.folder, waves, real="f4", compression="gzip")
        grid = output(reader(path))
        self.assertEqual(array(grid, "B").dtype, np.float32)
        mesh = on_mesh(grid, "points")
        assert_array_equal(mesh[0], mesh[-1])
        assert_array_equal(mesh[:, -1, 0], [[0, 0, -1]] * 9)

    def test_a_file_that_h5py_has_open_is_read_and_left_open(self):
        path = SMALL.write_vector(self.folder, waves)
        with psi.open_hdf5(path, "r") as file:
            data = file["Data"]
            self.assertEqual(output(reader(path)).GetNumberOfPoints(), 5 * 7 * 9)
            self.assertEqual(data[:].shape, (9, 7, 6))

    def test_mapfl_has_no_slippage_with_the_staggered_curl(self):
        run = reader(harness.third_party("psi/mapfl/bt.h5"))
        self.assertEqual(output(run).GetExtent(), (0, 25, 0, 89, 0, 179))
        self.assertLess(median_sigma(run, SuppliedCurlB=["POINTS", "StaggeredCurlB"]), 1e-4)


class Companions(harness.TestCase):
    def test_any_component_finds_the_others_whatever_the_name(self):
        for name in ["b{}.h5", "b{}002.h5", "b{}_pfss.h5", "brown_b{}.h5"]:
            expected = array(output(reader(SMALL.write_vector(self.folder, waves, name))), "B")
            for letter in "tp":
                run = reader(self.folder / name.format(letter))
                assert_array_equal(array(output(run), "B"), expected)

    def test_each_step_has_its_own_velocity_and_scalars(self):
        for step in (1, 2):
            SMALL.write_vector(self.folder, waves, f"b{{}}00{step}.h5")
            SMALL.write_vector(self.folder, lambda x: step * x, f"v{{}}00{step}.h5", "POT3D")
            SMALL.write_scalar(self.folder / f"rho00{step}.h5", lambda x: step + radius(x))
        run = reader(self.folder / "bp002.h5")
        self.assertEqual(list(run.PointArrays), ["B", "StaggeredCurlB", "V", "rho"])
        self.assertEqual(list(run.TimestepValues), [0, 1])
        for time, step in [(None, 2), (0, 1)]:
            grid = output(run, time)
            assert_allclose(array(grid, "V"), step * points(grid), atol=1e-14)
            assert_allclose(array(grid, "rho"), step + radius(points(grid)), atol=1e-14)

    def test_filters_that_use_time_say_that_it_is_only_the_place(self):
        for step in (1, 2, 3):
            SMALL.write_vector(self.folder, lambda x: x, f"b{{}}00{step}.h5")
            SMALL.write_vector(self.folder, lambda x: np.cross([0, 0, 0.1], x), f"v{{}}00{step}.h5")
        run = reader(self.folder / "br001.h5")
        seed = simple.PolyPointSource(Points=[1, 0, 0])
        for use in (simple.USlipAdvectFootpoints, simple.USlipConnectivityChange):
            output(use(Input=run, SeedSource=seed), 2)
            self.assert_warned("one unit of time apart", "Temporal Shift Scale")
        timed = simple.TemporalShiftScale(Input=run, Scale=0.25)
        x, y, _ = points(output(simple.USlipAdvectFootpoints(Input=timed, SeedSource=seed), 0.5))[0]
        assert_allclose(np.arctan2(y, x), 0.05, 0.1)  # on eight cells round the sphere
        for step in (1, 2, 3):
            SMALL.write_vector(self.folder, waves, f"b{{}}00{step}.h5")
        output(simple.USlipMeasuredSlippage(Input=reader(self.folder / "br001.h5")), 1)
        self.assert_warned("one unit of time apart")

    def test_a_missing_component_of_b_is_named(self):
        path = SMALL.write_vector(self.folder, waves)
        (self.folder / "bp.h5").unlink()
        self.assert_refused(reader(path), "br.h5", "needs 'bp.h5'")

    def test_a_component_of_another_run_is_refused(self):
        path = SMALL.write_vector(self.folder, waves)
        r, theta, phi = SMALL.scales(1)
        psi.write(self.folder / "bt.h5", [12 * r, theta, phi], np.ones((9, 8, 5)))
        self.assert_refused(reader(path), "bt.h5", "dim1 runs from 12 to 30")

    def test_other_faulty_files_are_left_out_with_one_warning(self):
        path = SMALL.write_vector(self.folder, waves)
        SMALL.write_vector(self.folder, waves, "v{}.h5")
        (self.folder / "vt.h5").unlink()
        output(reader(path))
        self.assert_warned("leaves out V.", "vt.h5")
        (self.folder / "rho.h5").write_text("Hello")
        grid = output(reader(path))
        self.assert_warned("leaves out V, rho.", "rho.h5")
        self.assertEqual(grid.GetPointData().GetNumberOfArrays(), 2)


class BadFiles(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.path = SMALL.write_vector(self.folder, waves)

    def test_a_cut_file_is_refused(self):
        whole = self.path.read_bytes()
        for size in (9, 1000, len(whole) - 1):
            self.path.write_bytes(whole[:size])
            self.assert_refused(reader(self.path), "br.h5", "cut short")

    def test_foreign_files_are_refused(self):
        for start, word in [(b"Hello", "not an HDF5 file"), (b"\x0e\x03\x13\x01", "HDF4")]:
            self.path.write_bytes(start + bytes(100))
            self.assert_refused(reader(self.path), word)
        self.assert_refused(reader((self.folder / "bt.h5").rename(self.folder / "a.h5")), "br, bt")

    def test_data_that_the_file_does_not_hold_is_refused(self):
        (self.folder / "raw").write_bytes(bytes(8 * 9 * 7 * 6))
        for options, words in [(dict(shape=(9, 7, 6)), "does not hold all"),
                               (dict(shape=(2 ** 20,) * 3, chunks=(8, 8, 8)), "does not hold all"),
                               (dict(shape=(9, 7, 6), external=self.folder / "raw"), "other files"),
                               (dict(data=np.ones((6, 7, 9))), "dim1 belongs to the fastest")]:
            with psi.open_hdf5(self.path, "a") as file:
                del file["Data"]
                file.create_dataset("Data", dtype="f8", **options)
            self.assert_refused(reader(self.path), words)

    def test_each_reader_is_offered_for_its_own_files(self):
        flat = psi.write(self.folder / "br_map.h5", SMALL.main[1:], np.ones((9, 7)))
        with psi.open_hdf5(self.folder / "br_other.h5", "w") as file:
            file["B"] = np.ones(3)
        for make, expected in [(reader, [1, 0, 0]), (map_reader, [0, 1, 0])]:
            proxy = make(self.path).SMProxy
            self.assertEqual([servermanager.vtkSMReaderFactory.CanReadFile(str(path), proxy)
                              for path in (self.path, flat, self.folder / "br_other.h5")], expected)
        self.assert_refused(reader(flat), "Magnetogram Reader")
        self.assert_refused(map_reader(self.path), "PSI Reader")


def harmonic(theta, phi):
    return np.cos(theta) + np.sin(theta) * np.sin(phi - 1)


class Maps(harness.TestCase):
    def write(self, theta, phi, order="tp"):
        values = harmonic(theta, phi[:, None])
        arguments = ([theta, phi], values) if order == "tp" else ([phi, theta], values.T)
        return psi.write(self.folder / "map.h5", *arguments, real="f4")

    def test_each_distinct_point_becomes_one_pixel_round_it(self):
        theta, phi = np.linspace(0, np.pi, 13), np.linspace(0, 2 * np.pi, 25)
        ghosts, centres = psi.half_mesh(theta), space.midway(theta)
        for order in ["tp", "pt"]:
            for stored, rows, columns in [
                    ((theta, phi), theta, phi[:-1]),
                    ((theta, phi[:-1]), theta, phi[:-1]),
                    ((ghosts, psi.half_mesh(phi)), centres, space.midway(phi)),
                    ((centres, space.midway(phi)), centres, space.midway(phi))]:
                grid = output(map_reader(self.write(*stored, order)))
                assert_allclose(array(grid, "Br"), harmonic(rows, columns[:, None]).ravel(),
                                atol=2e-7)
                edges = [[1], psi.half_mesh(rows).clip(0, np.pi), psi.half_mesh(columns)]
                assert_allclose(on_mesh(grid, "points"),
                                space.position("Spherical", space.lattice(*edges)), atol=2e-6)

    def test_other_angles_are_refused(self):
        theta, phi = np.linspace(0, np.pi, 13), np.linspace(0, 2 * np.pi, 25)
        for scales, words in [((theta - np.pi / 2, phi), "north pole"),
                              ((theta, 0.75 * phi), "full turn"),
                              ((np.degrees(theta), np.degrees(phi)), "radians"),
                              ((theta[::-1], phi), "rising")]:
            self.assert_refused(map_reader(self.write(*scales)), "map.h5", words)

    def test_ghost_rows_of_a_real_map_are_dropped(self):
        path = harness.third_party("psi/pot3d/br_r0.h5")
        with psi.open_hdf5(path, "r") as file:
            assert_array_equal(array(output(map_reader(path)), "Br"),
                               file["Data"][1:-1, 1:-1].astype("f4").ravel())

    def test_the_unsigned_flux_is_that_in_pot3ds_log(self):
        path = "psi/pot3d/br_hmi_synoptic_mr_polfil_720s_cr2131_181x361_smooth2.h5"
        corona = simple.USlipPFSS(Input=map_reader(harness.third_party(path)),
                                  NumberOfCells=[1, 180, 360])
        assert_allclose(array(output(corona), "UnsignedFlux"), 42.115, rtol=0.005)

    def test_the_open_field_is_that_of_pot3d_and_mapfl(self):
        theirs = np.load(harness.third_party("psi/swig/open_field.npz"))
        corona = simple.USlipPFSS(Input=map_reader(harness.third_party("psi/swig/hmi_cr2218.h5")),
                                  SourceSurfaceRadius=2.51)
        theta = theirs["theta"].astype(float).clip(0, np.pi)
        seeds = space.position("Spherical", space.lattice([1.01], theta, theirs["phi"][:-1]))
        ours = output(simple.USlipFieldLineMap(Input=corona,
                                               SeedSource=harness.point_source(seeds)))
        is_open = array(ours, "Connectivity").reshape(-1, len(theta)).T == 1
        agrees = (is_open == theirs["is_open"][:, :-1]).mean(axis=1)
        self.assertGreater(np.average(agrees, weights=np.sin(theta)), 0.998)


harness.main()
