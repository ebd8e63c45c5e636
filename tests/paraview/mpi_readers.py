"""Each rank reads its own share of a file, and the shares make the whole."""
import itertools
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkDoubleArray
from vtkmodules.vtkParallelCore import vtkCommunicator

import harness
from formats import amrvac, arms, cubes, dumfric, psi, sdf, space
from harness import array, output, points
from unstructured import samples, samples_in, values_at

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
SMALL = Path(__file__).parent.parent / "data" / "small"
RECORD = ["USlipBounds", "USlipGeometry", "USlipPeriod"]


def total(count):
    result = vtkDoubleArray()
    CONTROLLER.AllReduce(harness.vtk_array([float(count)]), result, vtkCommunicator.SUM_OP)
    return result.GetValue(0)


def piece_of(proxy, piece=0, pieces=1, ghosts=0):
    """Read on this rank alone."""
    algorithm = proxy.GetClientSideObject()
    algorithm.UpdatePiece(piece, pieces, ghosts)
    return algorithm.GetOutputDataObject(0)


def box(grid, name, extent=None):
    """An array, or the points, within an extent of the grid."""
    own = np.reshape(grid.GetExtent(), (3, 2))
    values = points(grid) if name == "points" else array(grid, name)
    part = own if extent is None else np.reshape(extent, (3, 2))
    window = tuple(slice(low, high + 1) for low, high in (part - own[:, :1])[::-1])
    return values.reshape(*(np.diff(own)[::-1, 0] + 1), -1)[window]


def twisted(x):
    return np.sin(np.roll(x, 1, -1)) + x ** 2 + [0, 0, 3]


def amrvac_run(path, **properties):
    return simple.AMRVACReader(FileNames=[str(path)], ParameterFile="None", **properties)


class Shares(harness.TestCase):
    def assert_part_of(self, whole, part, names):
        for name in names if part.GetNumberOfPoints() else []:
            assert_array_equal(box(part, name), box(whole, name, part.GetExtent()), name)

    def check_grid(self, reader, path, **properties):
        whole, shared, split = (reader(FileNames=[str(path)], **properties) for _ in range(3))
        names = ["points", *getattr(whole, "PointArrays", [])]
        whole, own = piece_of(whole), output(shared)
        # Of a very small grid, VTK may ask a rank for a single plane, which holds no true cells.
        is_solid = own.GetDataDimension() == whole.GetDataDimension()
        self.assertEqual(total(own.GetNumberOfCells() * is_solid), whole.GetNumberOfCells())
        self.assert_part_of(whole, own, names)
        for name in RECORD if len(names) > 1 else []:
            assert_array_equal(array(own, name), array(whole, name))
        # Enough pieces to cut every axis, as on a cluster.
        for piece in range(RANK, 12, RANKS):
            self.assert_part_of(whole, piece_of(split, piece, 12, piece % 2), names)
        return own

    def test_lare3d(self):
        for mesh in ["Cell Centres", "Nodes"]:
            path = SMALL.parent / "all_variables" / "0001.sdf"
            own = self.check_grid(simple.Lare3dReader, path, Mesh=mesh)
            self.assertLess(own.GetNumberOfCells(), 1.7 * 12 * 10 * 8 / RANKS)

    def test_dumfric(self):
        mesh = dumfric.Mesh(12, 14, 12)
        for arrays in [mesh.on_nodes(twisted), mesh.on_faces(twisted), mesh.on_edges(twisted)]:
            self.check_grid(simple.DUMFRICReader, mesh.write(self.folder / "a.nc", arrays))

    def test_psi(self):
        for layout in ["POT3D", "MAS"]:
            mesh = psi.Mesh(layout, (12, 14, 12))
            mesh.write_scalar(self.folder / "rho.h5", lambda x: twisted(x)[..., 0])
            self.check_grid(simple.PSIReader, mesh.write_vector(self.folder, twisted))

    def test_a_psi_map_comes_in_pieces(self):
        theta, phi = np.linspace(0, np.pi, 13), np.linspace(0, 2 * np.pi, 25)
        values = np.arange(13 * 25).reshape(25, 13)
        for stored in [([theta, phi], values), ([phi, theta], values.T)]:
            path = psi.write(self.folder / "map.h5", *stored)
            own = self.check_grid(simple.MagnetogramReader, path)
            _, _, north, south, east, west = own.GetExtent()
            assert_array_equal(array(own, "Br"), values[east:west, north:south].ravel())

    def test_ufit(self):
        for name in ["appended.bin", "separate.bin"]:
            self.check_grid(simple.UFiTReader, SMALL / "ufit" / name, Geometry="Spherical")
        self.check_grid(simple.UFiTSeedReader, SMALL / "seeds" / "text2.inp")

    def test_cubes(self):
        b = cubes.sample((13, 12, 21))
        np.save(self.folder / "b.npy", cubes.arranged(b, "yzx", False))
        self.check_grid(simple.CubeReader, self.folder / "b.npy", AxisOrder="Y Fastest, X Slowest")
        falling = {name: -np.arange(float(count)) for name, count in zip("XYZ", b.shape)}
        for path in [cubes.write_idl(self.folder / "b.sav", cubes.components(b), compressed=True),
                     cubes.write_idl(self.folder / "r.sav", dict(falling, B=b[::-1, ::-1, ::-1])),
                     cubes.write_wiegelmann(self.folder, b),
                     cubes.write_hdf5(self.folder / "b.h5", {"B": b}, Mm_per_pixel=2),
                     cubes.write_fits(self.folder / "b.fits", b, MM_P_PIX=2)]:
            self.check_grid(simple.CubeReader, path)

    def test_a_grid_of_one_cell_leaves_ranks_idle(self):
        own = self.check_grid(simple.Lare3dReader, SMALL / "lare3d" / "0001.sdf")
        self.assertEqual(total(own.GetNumberOfPoints() > 0), 1)

    def test_each_seed_of_a_list_comes_once(self):
        own = output(simple.UFiTSeedReader(FileNames=[str(SMALL / "seeds" / "text0.inp")]))
        self.assertEqual([total(len(points(own))), total(points(own).sum())], [2, 7.75])

    def test_arms_leaves_are_shared_evenly(self):
        for roots in [(1, 1, 2), (2, 2, 2)]:
            tree = arms.Tree("Spherical Linear", (1, 1, -np.pi), (2, -1, np.pi), roots)
            path = arms.write(self.folder / "bfield.0000001", tree, {"Magnetic Field": twisted})
            whole, own = (read(simple.ARMSReader(FileNames=[str(path)]))
                          for read in (piece_of, output))
            first, end = (len(tree.leaves) * rank // RANKS for rank in (RANK, RANK + 1))
            self.assertEqual(own.GetNumberOfPartitions(), end - first)
            for i in range(first, end):
                self.assert_part_of(whole.GetPartition(i), own.GetPartition(i - first), ["B"])
            for name in RECORD:
                assert_array_equal(array(own, name), array(whole, name))

    def test_amrvac_leaves_are_shared_and_give_the_same_slippage(self):
        tree = amrvac.Tree("Cartesian_3D", (0, 0, 0), (2, 1, 1), (2, 1, 1), (6, 6, 6),
                           lambda leaf: leaf == (1, (0, 0, 0)))
        path = amrvac.write(self.folder / "data0001.dat", tree, {"b": twisted}, periodic=(0, 1, 0))
        whole, own = (read(simple.USlip(Input=amrvac_run(path, MergeBlocks=0)))
                      for read in (piece_of, output))
        first, end = (len(tree.leaves) * rank // RANKS for rank in (RANK, RANK + 1))
        self.assertEqual(own.GetNumberOfPartitions(), end - first)
        for i, name in itertools.product(range(first, end), ["B", "Sigma"]):
            assert_allclose(array(own.GetPartition(i - first), name),
                            array(whole.GetPartition(i), name), atol=1e-11)

    def test_each_rank_merges_its_own_blocks(self):
        cells = amrvac.Tree("spherical_3D", (1, 0, 0), (2, np.pi, 2 * np.pi), (2, 2, 4), (4, 4, 4))
        cells = amrvac.write(self.folder / "data0001.dat", cells, {"b": twisted})
        nodes = arms.Tree("Cartesian", (0, 0, 0), (1, 1, 1), (2, 2, 4), nodes=(5, 5, 5))
        nodes = arms.write(self.folder / "flicks.0000001", nodes, {"Magnetic Field": twisted},
                           real="<f8")
        for run in [lambda **merge: amrvac_run(cells, **merge),
                    lambda **merge: simple.ARMSReader(FileNames=[str(nodes)], **merge)]:
            whole = piece_of(simple.USlip(Input=run(MergeBlocks=0)))
            own = simple.USlip(Input=run(MergeBlocks=1))
            self.assertEqual(total(output(own).GetNumberOfCells()), 16 * 4 ** 3)
            self.assertLessEqual(output(own).GetNumberOfPartitions(), 1 if RANKS < 3 else 3)
            for name in ["B", "Sigma"]:
                places, found = samples(own, name)
                expected = values_at(places, *samples_in(whole, name))
                assert_allclose(found, expected, rtol=0, atol=1e-9)

    def test_slippage_takes_the_period_from_the_pieces(self):
        axes = [np.linspace(0, 2 * np.pi, n) + 0.2 * np.sin(np.linspace(0, 2 * np.pi, n) + 1)
                for n in (15, 9, 7)]
        field = sdf.staggered(axes, lambda x: np.sin(space.linear_field(x)) + [0, 0, 3])
        sdf.write(self.folder / "a.sdf", axes, field)
        whole, own = (
            read(simple.USlip(Input=simple.Lare3dReader(FileNames=[str(self.folder / "a.sdf")]),
                              PeriodicX=1, PeriodicY=1)) for read in (piece_of, output))
        assert_allclose(array(own, "USlipPeriod")[:2], 2 * np.pi)
        assert_allclose(box(own, "Sigma"), box(whole, "Sigma", own.GetExtent()), atol=1e-12)

    def check_one_error(self, proxy, *words):
        self.assertEqual(output(proxy).GetNumberOfPoints(), 0)
        if RANK == 0:
            self.assert_one_message("ERROR", *words)

    def test_a_bad_file_stops_every_rank_with_one_error(self):
        (self.folder / "a.sdf").write_text("Hello")
        for name, words in [("a.sdf", "not an SDF file"), ("b.sdf", "No such file")]:
            run = simple.Lare3dReader(FileNames=[str(self.folder / name)])
            self.check_one_error(simple.USlip(Input=run), name, words)

    def test_a_file_that_only_fails_when_it_is_read_gives_one_error(self):
        b = cubes.sample((6, 7, 8))
        path = cubes.write_hdf5(self.folder / "b.h5", {"B": b}, Mm_per_pixel=2)
        path.write_bytes(path.read_bytes()[:-900] + bytes(900))  # within its compressed values
        self.check_one_error(simple.CubeReader(FileNames=[str(path)]), "b.h5", "damaged")

    def test_a_file_that_one_rank_lacks_is_refused(self):
        path = self.folder / "0001.sdf"
        if RANK < RANKS - 1:
            path.write_bytes((SMALL.parent / "all_variables" / "0001.sdf").read_bytes())
        self.check_one_error(simple.USlip(Input=simple.Lare3dReader(FileNames=[str(path)])),
                             "No such file", f"Rank {RANKS - 1} lacks" if RANKS > 1 else "")


harness.main()
