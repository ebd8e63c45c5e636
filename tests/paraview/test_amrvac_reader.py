"""AMRVACReader, on files that the tests write and on one from the code itself."""
import itertools
import struct

import numpy as np
from numpy import pi
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats import amrvac
from formats.space import linear_field
from harness import array, output, points

DOMAINS = {"Cartesian": [(-0.7, 0.1, 0), (0.4, 1, 0.3)],
           "spherical": [(1, 0.4, 0.2), (2.2, 1.5, 1.4)],
           "polar": [(0.5, 0, -1), (1.5, 1.1, 0.9)],
           "cylindrical": [(0.5, -1, 0), (1.5, 0.9, 1.1)]}


def density(x):
    return 4 + x[..., 0]


def momentum(x):
    return -x * density(x)[..., None]


VARIABLES = {"rho": density, "m": momentum, "e": lambda x: x[..., 1], "b": linear_field}
FIELD = {"b": linear_field}


def tree_in(geometry="Cartesian_3D", block=(4, 2, 6), **options):
    """Three levels, at the low corner."""
    count = 3 if geometry.endswith("3D") else 2
    low, high = DOMAINS[geometry.split("_")[0]]
    options.setdefault("refine", lambda leaf: leaf.level < 3 and not any(leaf.index))
    return amrvac.Tree(geometry, low[:count], high[:count], (3, 2, 1)[:count], block[:count],
                       **options)


def reader(path, **properties):
    """One block for each leaf."""
    return simple.AMRVACReader(FileNames=[str(path)], MergeBlocks=0, **properties)


def leaves(run, time=None):
    data = output(run, time)
    return [data.GetPartition(i) for i in range(data.GetNumberOfPartitions())]


def gathered(run, name):
    return np.array([points(leaf) if name == "points" else array(leaf, name)
                     for leaf in leaves(run)])


class RunCase(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "data0001.dat"
        self.set_parameters("")

    def set_parameters(self, text):
        (self.folder / "amrvac.par").write_text(f"&meshlist\n{text}\n/\n")

    def opened(self, tree, variables=FIELD, **options):
        return reader(amrvac.write(self.path, tree, variables, **options))

    def assert_holds(self, run, tree):
        assert_allclose(gathered(run, "points"), tree.positions(centres=False), atol=1e-14)
        assert_allclose(gathered(run, "B"), linear_field(tree.positions(centres=True)), atol=1e-13)


class Snapshots(RunCase):
    def test_every_geometry_in_three_dimensions_and_in_two_and_a_half(self):
        for geometry, (ending, order) in itertools.product(DOMAINS, [("3D", "<"), ("2.5D", ">")]):
            with self.subTest(geometry=geometry, ending=ending):
                tree = tree_in(f"{geometry}_{ending}")
                self.assert_holds(self.opened(tree, order=order), tree)

    def test_a_run_with_two_components_has_no_third(self):
        tree = tree_in("cylindrical_2D")
        assert_allclose(gathered(self.opened(tree), "B"),
                        linear_field(tree.positions(centres=True)) * [1, 0, 1], atol=1e-13)

    def test_ghost_cells_and_faces_are_passed_over(self):
        for geometry, ghosts, faces in itertools.product(["Cartesian_3D", "Cartesian_2.5D"], (0, 2),
                                                         (False, True)):
            tree = tree_in(geometry)
            run = self.opened(tree, VARIABLES, ghosts=ghosts, staggered=True, faces=faces)
            self.assert_holds(run, tree)

    def test_variables_and_levels(self):
        tree = tree_in("spherical_3D")
        run = self.opened(tree, VARIABLES | {f"trc{n}": density for n in (1, 2, 3)})
        self.assertEqual(list(run.CellArrays),
                         ["B", "V", "m", "rho", "e", "trc1", "trc2", "trc3", "Level"])
        x = tree.positions(centres=True)
        for name, expected in [("V", -x), ("m", momentum(x)), ("rho", density(x))]:
            assert_allclose(gathered(run, name), expected, atol=1e-14)
        assert_array_equal(gathered(run, "Level"), [[leaf.level] * 48 for leaf in tree.leaves])
        self.assertEqual(array(output(run), "gamma"), 5 / 3)
        run.CellArrays = ["B"]
        self.assertEqual(leaves(run)[0].GetCellData().GetNumberOfArrays(), 1)
        self.assertEqual(leaves(run)[0].GetCellData().GetVectors().GetName(), "B")

    def test_the_velocity_of_each_physics(self):
        tree = tree_in()
        for physics, variables in [
                ("mf", {"m": np.negative}), ("mhd", {"rho": density, "v": np.negative}),
                ("twofl", {"rho_c": density, "m_c": momentum, "rho_n": density, "m_n": np.sin})]:
            run = self.opened(tree, variables | FIELD, physics=physics)
            assert_allclose(gathered(run, "V"), -tree.positions(centres=True), atol=1e-14)
        empty = self.opened(tree, VARIABLES | {"rho": lambda x: 0 * x[..., 0]})
        self.assertTrue(np.isnan(gathered(empty, "V")).all())

    def test_shared_corners_coincide_exactly(self):
        self.set_parameters("stretch_dim(1) = 'uni'")
        tree = tree_in("spherical_3D", widths=[amrvac.growing(2.2 ** (1 / 12))] + [amrvac.even] * 2)
        found = gathered(self.opened(tree), "points").reshape(-1, 3)
        distinct = np.unique(tree.positions(centres=False).reshape(-1, 3).round(9), axis=0)
        self.assertEqual(len(np.unique(found, axis=0)), len(distinct))

    def test_a_series_whose_tree_changes(self):
        amrvac.write(self.folder / "data0000.dat", tree_in(refine=lambda leaf: False), FIELD, 7.5)
        run = simple.OpenDataFile(str(amrvac.write(self.path, tree_in(), FIELD, 30)))
        self.assertEqual(list(run.TimestepValues), [7.5, 30])
        self.assertEqual([output(run, time).GetNumberOfCells() for time in (None, 7.5, 30)],
                         [20 * 48, 6 * 48, 20 * 48])


class Slippage(RunCase):
    def test_the_periodic_axes_are_those_of_the_header(self):
        """For B = (0, sin x, 1), the scaled |Sigma| is |sin x| / |B|^2. Each of two centred
        differences multiplies that by sin(h) / h, at the seam as elsewhere."""
        def field(x):
            return np.sin(x[..., :1]) * [0, 1, 0] + [0, 0, 1]
        tree = amrvac.Tree("Cartesian_2.5D", (0, 0), (2 * pi, 1), (4, 1), (16, 4))
        slip = simple.USlip(Input=self.opened(tree, {"b": field}, periodic=(1, 0)))
        sine = np.sin(tree.positions(centres=True)[..., 0])
        expected = abs(sine) / (1 + sine ** 2) * np.sinc(2 / 64) ** 2
        assert_allclose(gathered(slip, "SigmaMagnitude"), expected, atol=1e-13)
        assert_array_equal(array(output(slip), "USlipPeriodic"), [1, 0, 0])
        assert_allclose(array(output(slip), "USlipPeriod")[0], 2 * pi)

    def test_the_second_axis_of_a_cylinder_is_z(self):
        tree = tree_in("cylindrical_3D", (4, 4, 6))
        slip = simple.USlip(Input=self.opened(tree, periodic=(0, 1, 0)))
        assert_array_equal(array(output(slip), "USlipPeriodic"), [0, 0, 1])
        assert_allclose(array(output(slip), "USlipPeriod")[2], 1.9)

    def test_a_periodic_wedge_is_said_to_have_walls_but_a_full_turn_is_not(self):
        output(self.opened(tree_in("polar_2.5D"), periodic=(0, 1)))
        self.assert_warned("less than a full turn", "walls", "Periodic Z")
        ring = amrvac.Tree("polar_2.5D", (1, 0), (2, 2 * pi), (1, 2), (2, 4))
        output(self.opened(ring, periodic=(0, 1)))

    def test_a_curved_run_has_the_curl_of_its_field(self):
        """B = (-y, x, 1) is symmetric about the axis, and its curl is (0, 0, 2)."""
        def field(x):
            return np.cross([0, 0, 1], x) + [0, 0, 1]
        for geometry, ending in itertools.product(["spherical", "polar", "cylindrical"],
                                                  ["3D", "2.5D"]):
            with self.subTest(geometry=geometry, ending=ending):
                tree = tree_in(f"{geometry}_{ending}", (6, 8, 12), refine=lambda leaf: False)
                slip = simple.USlip(Input=self.opened(tree, {"b": field}))
                assert_allclose(gathered(slip, "CurlB") - [0, 0, 2], 0, atol=1e-13)

    def test_a_flux_rope_from_the_code_itself(self):
        run = reader(harness.third_party("amrvac/titov3d0000.dat"), ParameterFile="None")
        sigma = gathered(simple.USlip(Input=run), "SigmaMagnitude")
        self.assertEqual(sigma.size, 30720)
        assert_allclose([np.median(sigma), sigma.max()], [0.00384, 68.6], rtol=1.5e-3)


class Parameters(RunCase):
    def test_stretching_upwards_by_default_and_both_ways(self):
        widths = [amrvac.growing_both_ways(1.3, 4), amrvac.growing(10 ** 0.25), amrvac.growing(1.1)]
        tree = tree_in(widths=widths)
        for text in ["stretch_dim = 'symm', 2*'uni'\n qstretch_baselevel(1) = 1.3d0\n"
                     "qstretch_baselevel(3)=1.1, nstretchedblocks_baselevel(1) = 2",
                     "STRETCH_DIM(2:3)=\"uniform\" ,\n 'uni' stretch_dim( 1 )='symmetric' ! x='y\n"
                     "qstretch_baselevel = 1.3 0 1.1 nstretchedblocks_baselevel=2 /\n"
                     "Outside a list, stretch_dim = 'none' is a comment.\n&filelist a='b/c!'"]:
            self.set_parameters(text)
            self.assert_holds(self.opened(tree), tree)

    def test_the_file_may_be_in_the_folder_above_and_must_be_named_if_there_are_rivals(self):
        tree = tree_in(widths=[amrvac.growing(1.2), amrvac.even, amrvac.even])
        self.set_parameters("stretch_dim='uni' qstretch_baselevel=1.2 base_filename='out/rope'")
        (self.folder / "out").mkdir()
        path = amrvac.write(self.folder / "out" / "rope0003.dat", tree, FIELD)
        self.assert_holds(reader(path), tree)
        (self.folder / "out" / "other.par").write_text("&filelist base_filename='rope' /")
        output(reader(path))
        self.assert_warned("files that name it disagree", "ParameterFile")
        self.assert_holds(reader(path, ParameterFile=str(self.folder / "amrvac.par")), tree)

    def test_without_its_own_file_a_run_is_taken_as_plain_and_that_is_said_once(self):
        self.set_parameters("stretch_dim='uni' qstretch_baselevel=1.2 base_filename='other'")
        tree = tree_in()
        amrvac.write(self.folder / "data0002.dat", tree, FIELD, time=1)
        run = self.opened(tree)
        self.assert_holds(run, tree)
        self.assert_warned("stretched", "background", "ParameterFile")
        self.assert_holds(reader(self.path, ParameterFile="None"), tree)
        output(run, 1)

    def test_a_split_run_is_said_to_be_and_its_converted_files_are_whole(self):
        self.set_parameters("B0field = .true. has_equi_rho0 = T")
        run = self.opened(tree_in(), VARIABLES)
        output(run)
        self.assert_warned("B0field", "no velocity", "mhd_dump_full_vars")
        self.assertNotIn("V", run.CellArrays)
        whole = reader(self.path.rename(self.folder / "datanew0001.dat"))
        self.assertEqual(gathered(whole, "V").shape, (20, 48, 3))

    def test_a_semirelativistic_run_has_no_velocity(self):
        self.set_parameters("mhd_semirelativistic = T, B0field = .false.")
        self.assertNotIn("V", self.opened(tree_in(), VARIABLES).CellArrays)

    def test_parameters_that_cannot_be_used(self):
        amrvac.write(self.path, tree_in(), FIELD)
        for text, words in [("stretch_dim = 'sideways'", "'sideways'"),
                            ("qstretch_baselevel(4) = 2", "qstretch_baselevel(4)"),
                            ("stretch_dim = 'uni'", "stretches axis 1"),
                            ("stretch_dim = 'symm' qstretch_baselevel = 2 "
                             "nstretchedblocks_baselevel = 4", "stretches axis 1")]:
            self.set_parameters(text)
            self.assert_refused(reader(self.path, ParameterFile=str(self.folder / "amrvac.par")),
                                "ParameterFile", words)
        self.assert_refused(reader(self.path, ParameterFile=str(self.folder / "lost.par")),
                            "lost.par", "cannot be opened")


class Faults(RunCase):
    def test_damage_is_refused_with_its_kind(self):
        tree = tree_in()
        whole = amrvac.write(self.path, tree, FIELD).read_bytes()
        tree_offset, first_block = struct.unpack_from("<2i", whole, 4)
        levels = tree_offset + 4 * len(tree.flags)
        second_index = levels + 4 * len(tree.leaves) + 12
        second_block = first_block + 24 + 3 * 48 * 8
        for offset, value, words in [(0, 4, "version 4"), (0, 77, "not an MPI-AMRVAC"),
                                     (4, -1, "impossible counts"), (28, 2 ** 30, "cut short"),
                                     (96, 13, "sizes for the domain"), (132, 0x41, "geometry"),
                                     (levels, 2, "exactly once"), (second_index, 1, "exactly once"),
                                     (second_block, 1, f"block from offset {second_block}")]:
            self.path.write_bytes(whole[:offset] + struct.pack("<i", value) + whole[offset + 4:])
            self.assert_refused(reader(self.path), self.path.name, words)
        self.path.write_bytes(whole[:-8])
        self.assert_refused(reader(self.path), self.path.name, "cut short")

    def test_a_run_without_a_magnetic_field(self):
        self.assert_refused(self.opened(tree_in(), {"rho": density}, physics="hd"), "'hd'", "b1")


harness.main()
