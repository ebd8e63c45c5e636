"""USlipRebuildGrid must give back the grid that the cells were written from."""
import itertools

import numpy as np
from numpy import pi
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkPartitionedDataSet

import harness
import wave_field
from harness import array, attach, box_points, output, points, source, structured
from trees import TREES, check_same_away_from_jumps, write_tree
from unstructured import (PIXEL, VOXEL, corners_of, gathered, leaves, mesh, samples, turned,
                          values_at)


def cylinder(r, phi, z):
    r, phi, z = np.moveaxis(box_points(r, phi, z), -1, 0)
    return np.stack([r * np.cos(phi), r * np.sin(phi), z], axis=-1)


BOX = box_points(np.linspace(-1, 1, 8), np.linspace(0, 1, 7), np.linspace(2, 3, 6))
RADII, TURN = np.geomspace(1, 2, 6), np.linspace(0, 2 * pi, 13)
SOLIDS = {"box": BOX,
          "stretched": box_points(np.geomspace(0.01, 1, 8), np.linspace(0, 1, 7)**2, RADII),
          "wedge": wave_field.shell_points(RADII, np.linspace(1, 2, 7), np.linspace(-1, 1, 8)),
          "sphere": wave_field.shell_points(RADII, np.linspace(0, pi, 7), TURN),
          "cylinder": cylinder(np.linspace(0, 1, 6), TURN, np.linspace(0, 1, 7)),
          "curvilinear": BOX + 0.05 * np.sin(3 * np.roll(BOX, 1, axis=-1))}
PLANES = {"square": BOX[:1], "annulus": cylinder(RADII, TURN, [0.0])}


def rebuilt(data):
    return simple.USlipRebuildGrid(Input=source(data))


def welded(positions, corners):
    """With one point for each node, also on poles and seams."""
    _, first, node = np.unique(positions.reshape(-1, 3).round(9) + 0.0, axis=0,
                               return_index=True, return_inverse=True)
    return positions.reshape(-1, 3)[first], node.ravel()[corners]


def unmerged(positions, corners):
    """With points of its own for each cell."""
    return positions.reshape(-1, 3)[corners.ravel()], np.arange(corners.size).reshape(corners.shape)


def sigma(grid, field, geometry):
    return samples(simple.USlip(Input=grid, MagneticField=field, Geometry=geometry), "Sigma")


class Grids(harness.TestCase):
    def check_same_sigma(self, grid, original, geometry="Automatic"):
        for field in ["POINTS", "B"], ["CELLS", "C"]:
            positions, found = sigma(grid, field, geometry)
            expected = values_at(positions, *sigma(original, field, geometry))
            assert_allclose(found, expected, rtol=0, atol=1e-9)

    def check_one_block(self, positions, data):
        grid = rebuilt(data)
        (block,) = leaves(grid)
        self.assertEqual(sorted(np.diff(block.GetExtent())[::2] + 1), sorted(positions.shape[:3]))
        assert_allclose(array(block, "B"), wave_field.field(points(block)), rtol=0, atol=1e-14)
        assert_array_equal(*(np.sort(array(each, "C"), axis=0) for each in (block, data)))
        centres = mesh(positions, corners_of(positions))
        original = attach(structured(positions, B=wave_field.field(positions)), on_cells=True,
                          C=array(centres, "C"))
        geometry = "Cylindrical" if positions is PLANES["annulus"] else "Automatic"
        self.check_same_sigma(grid, source(original), geometry)

    def test_cells_in_order_give_the_very_same_block(self):
        for name, positions in {**SOLIDS, **PLANES}.items():
            with self.subTest(name):
                data = mesh(positions, corners_of(positions))
                (block,) = leaves(rebuilt(data))
                self.assertEqual(block.IsA("vtkRectilinearGrid"),
                                 name in ("box", "stretched", "square"))
                assert_array_equal(points(block), points(data))
                for key in "BC":
                    assert_array_equal(array(block, key), array(data, key))

    def test_shuffled_and_turned_cells_with_merged_or_unmerged_points(self):
        random = np.random.default_rng(1)
        for name, write in itertools.product({**SOLIDS, **PLANES}, (welded, unmerged)):
            with self.subTest(name, write=write.__name__):
                positions = {**SOLIDS, **PLANES}[name]
                corners = turned(random.permutation(corners_of(positions)), random)
                self.check_one_block(positions, mesh(*write(positions, corners)))

    def test_voxels_and_pixels(self):
        for positions, kind in (BOX, VOXEL), (BOX[:1], PIXEL):
            self.check_one_block(positions, mesh(positions, corners_of(positions)[::-1], kind))

    def test_copies_of_a_node_may_differ_by_rounding(self):
        random = np.random.default_rng(2)
        for name in "box", "sphere":
            positions, corners = unmerged(SOLIDS[name], corners_of(SOLIDS[name]))
            rounded = (positions * random.normal(1, 1e-7, positions.shape)).astype("f4")
            data = mesh(rounded, corners)
            data.GetPointData().RemoveArray("B")
            self.assertEqual(len(leaves(rebuilt(data))), 1, name)

    def test_a_curvilinear_step_keeps_its_blocks_in_place(self):
        positions = SOLIDS["curvilinear"]
        kept = corners_of(positions).reshape(5, 6, 7, 8)
        grid = rebuilt(mesh(positions, np.vstack([kept[:, :3].reshape(-1, 8),
                                                  kept[:, 3:, 3:].reshape(-1, 8)])))
        self.assertEqual([leaf.GetExtent() for leaf in leaves(grid)],
                         [(0, 7, 0, 3, 0, 5), (3, 7, 3, 6, 0, 5)])

    def test_pieces_that_differ_on_their_shared_face_keep_both_values(self):
        halves = [mesh(part, corners_of(part)) for part in (BOX[:, :, :4], BOX[:, :, 3:])]
        halves[1].GetPointData().GetArray("B").SetComponent(5 * 2 + 5 * 7, 0, 99)
        both = simple.AppendDatasets(Input=[source(half) for half in halves])
        found = leaves(simple.USlipRebuildGrid(Input=both))
        self.assertEqual(len(found), 2)
        for block, half in zip(found, halves):
            assert_array_equal(array(block, "B"), array(half, "B"))

    def test_the_leaves_of_a_composite_join_without_their_ghost_cells(self):
        whole = vtkMultiBlockDataSet()
        for index, part in enumerate((BOX[:4], BOX[2:])):
            whole.SetBlock(index, mesh(part, corners_of(part)))
        attach(whole.GetBlock(1), on_cells=True, vtkGhostType=np.repeat([1, 0, 0], 42).astype("u1"))
        attach(whole.GetBlock(1), vtkGhostType=np.repeat([1, 1, 0, 0], 56).astype("u1"))
        self.check_same_sigma(rebuilt(whole), rebuilt(mesh(BOX, corners_of(BOX))))
        (block,) = leaves(rebuilt(whole))
        self.assertFalse(array(block, "vtkGhostType").any())
        attach(whole.GetBlock(1), Extra=np.zeros(4 * 56))
        self.assertFalse(leaves(rebuilt(whole))[0].GetPointData().HasArray("Extra"))
        self.assert_warned("'Extra'", "left out")

    def test_integers_and_field_data_pass_unchanged(self):
        numbers = 2**60 + np.arange(210)
        data = attach(mesh(BOX, corners_of(BOX)[::-1]), on_cells=True, Number=numbers)
        data.GetFieldData().AddArray(harness.vtk_array([2.5], "TIME"))
        grid = rebuilt(data)
        assert_array_equal(gathered(grid, "Number"), numbers[::-1])
        assert_array_equal(array(output(grid), "TIME"), [2.5])

    def test_refined_trees_through_merge_blocks(self):
        for geometry in TREES:
            nodes = simple.ARMSReader(FileNames=[write_tree(self.folder, geometry)])
            cells = simple.PointDatatoCellData(Input=nodes)
            for original, merge in itertools.product((nodes, cells), (0, 1)):
                with self.subTest(geometry, original=original.GetXMLName(), merge=merge):
                    grid = simple.USlipRebuildGrid(
                        Input=simple.MergeBlocks(Input=original, MergePoints=merge))
                    self.assertEqual(len(leaves(grid)), 7)  # two cubes less a corner, and a cube
                    if original is cells and geometry != "Cartesian":
                        # Means over such wide, curved cells miss the exact Sigma by its whole size.
                        check_same_away_from_jumps(grid, original, exact=None)
                    else:
                        check_same_away_from_jumps(grid, original)

    def test_the_rope_of_amrvac(self):
        pieces = simple.OpenDataFile(str(harness.third_party("amrvac/titov3d0000.vtu")))
        grid = simple.USlipRebuildGrid(Input=pieces)
        self.assertEqual(output(grid).GetNumberOfCells(), 30720)
        for name in pieces.PointData.keys():
            assert_array_equal(*(np.unique(gathered(each, name)) for each in (grid, pieces)))
        # Each piece of the file is one block, with x running fastest.
        blocks = vtkPartitionedDataSet()
        field = np.stack([gathered(pieces, name) for name in ("b1", "b2", "b3")], axis=-1)
        for index, nodes in enumerate(points(output(pieces)).reshape(60, 9, 9, 9, 3)):
            blocks.SetPartition(index, structured(nodes, B=field.reshape(60, -1, 3)[index]))
        found, expected = (
            np.unique(gathered(simple.USlip(Input=each), "SigmaMagnitude"))[-1000:]
            for each in (simple.USlipPrepareField(Input=grid), source(blocks)))
        assert_allclose(found, expected, rtol=1e-6)


class Refusals(harness.TestCase):
    def test_other_kinds_of_cell(self):
        tetrahedra = simple.Tetrahedralize(Input=source(structured(BOX)))
        self.assert_refused(simple.USlipRebuildGrid(Input=tetrahedra), "cell 0 is a tetrahedron")
        parts = [source(mesh(part, corners_of(part))) for part in (BOX, BOX[:1])]
        self.assert_refused(simple.USlipRebuildGrid(Input=simple.AppendDatasets(Input=parts)),
                            "both flat and solid")

    def test_other_kinds_of_data(self):
        self.assert_refused(rebuilt(structured(BOX)), "structured grid already")
        self.assert_refused(simple.USlipRebuildGrid(Input=simple.Sphere()), "vtkPolyData")

    def test_three_patches_about_one_point(self):
        angles = np.arange(6) * pi / 3
        rim = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=-1)
        corners = np.array([[6, 0, 2, 1], [6, 2, 4, 3], [6, 4, 0, 5]])
        self.assert_refused(rebuilt(mesh(np.vstack([rim, [0, 0, 0]]), corners)), "one set of axes")

    def test_cells_that_overlap(self):
        corners = corners_of(BOX)
        self.assert_refused(rebuilt(mesh(BOX, np.vstack([corners, corners[:1]]))), "overlap",
                            "near (-1, 0, 2)")

    def test_cells_that_do_not_touch(self):
        shrunk = simple.Shrink(Input=source(structured(BOX)))
        self.assert_refused(simple.USlipRebuildGrid(Input=shrunk), "210 cells fall into 210 blocks")

    def test_values_that_jump_between_all_cells(self):
        data = attach(mesh(*unmerged(BOX, corners_of(BOX))), Own=np.arange(8 * 210))
        self.assert_refused(rebuilt(data), "'Own'", "Pass Arrays")

    def test_a_point_that_is_nowhere(self):
        positions = BOX.copy()
        positions[1, 1, 1, 0] = np.nan
        self.assert_refused(rebuilt(mesh(positions, corners_of(BOX))), "nan")

    def test_a_file_that_is_opened_leads_here(self):
        path = str(self.folder / "run.vtu")
        simple.SaveData(path, source(mesh(BOX, corners_of(BOX))))
        opened = simple.OpenDataFile(path)
        opened.UpdatePipeline()
        for name in "USlip", "USlipPrepareField", "USlipRebuildGrid":
            proxy = getattr(simple, name)(Input=opened)
            self.assertTrue(proxy.GetProperty("Input").SMProperty.IsInDomains(), name)
            if name != "USlipRebuildGrid":
                self.assert_refused(proxy, "USlip Rebuild Grid")


if __name__ == "__main__":
    harness.main()
