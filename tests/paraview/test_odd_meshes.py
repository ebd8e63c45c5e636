"""Meshes with steps beside a pole, with one or two cells in a turn, and with empty cells."""
import numpy as np
from paraview import simple

import harness
import wave_field
from harness import array, attach, box_points, output, point_source, rectilinear, source
from tracing import gold_hoyle

R, Z = np.linspace(0, 1, 21), np.linspace(0, 2, 11)
HIDDEN_CELL = 32


def middles(axis):
    return (np.asarray(axis)[1:] + axis[:-1]) / 2


def leaves(data):
    return [data.GetPartition(n) for n in range(data.GetNumberOfPartitions())]


def unbent_tube(phi):
    """A Gold-Hoyle tube on the cells of a box whose axes are r, phi and z."""
    places = box_points(middles(R), 0 * middles(phi), middles(Z))
    return source(attach(rectilinear(R, phi, Z), on_cells=True, B=gold_hoyle(places)))


class OddMeshes(harness.TestCase):
    def assert_twist_of_tube(self, grid):
        """On a line at radius r, curl B . B / B^2 is 2 / (1 + r^2). Lines end half a cell in."""
        seeds = point_source([[0.3, 0.4, 0.7]])
        found = output(simple.USlipFieldLineMap(Input=simple.USlip(Input=grid), SeedSource=seeds))
        length = 1.8 * np.sqrt(1.25)
        np.testing.assert_allclose(array(found, "Twist"), 2 / 1.25 * length / (4 * np.pi), 0.005)

    def test_one_cell_may_go_all_round_a_cylinder(self):
        for phi in [0, 2 * np.pi], [-np.pi, np.pi]:
            self.assert_twist_of_tube(
                simple.USlipPrepareField(Input=unbent_tube(phi), Coordinates="Cylindrical"))

    def test_two_cells_in_a_turn_are_refused_with_a_cure(self):
        for phi in [0, np.pi, 2 * np.pi], [0, 2, 2 * np.pi]:
            tube = unbent_tube(phi)
            self.assert_refused(simple.USlipPrepareField(Input=tube, Coordinates="Cylindrical"),
                                "half a turn", "first cell", "Extract Subset")
            first = simple.ExtractSubset(Input=tube, VOI=[0, 20, 0, 1, 0, 10])
            self.assert_twist_of_tube(
                simple.USlipPrepareField(Input=first, Coordinates="Cylindrical"))

    def test_steps_beside_a_pole_are_nearly_as_good_as_a_wall(self):
        places = wave_field.shell_points(np.linspace(1, 2, 13), np.linspace(0, np.pi / 2, 13),
                                         np.linspace(0, 2 * np.pi, 49))
        shell = source(harness.structured(places, B=wave_field.field(places)))
        clip = simple.Clip(Input=shell, Crinkleclip=1, Invert=0)
        clip.ClipType.Origin = [0.2, 0, 0]
        rates = output(simple.USlip(Input=simple.USlipRebuildGrid(Input=clip)))
        self.assert_warned("too few samples in a row")
        found = np.concatenate([array(leaf, "Sigma") for leaf in leaves(rates)])
        places = np.concatenate([harness.points(leaf) for leaf in leaves(rates)])
        finite = np.isfinite(found).all(axis=-1)
        self.assertGreater(finite.mean(), 0.9)
        self.assertLess(wave_field.error(found[finite], places[finite]), 0.4)

    def test_hidden_cells_that_have_become_empty_are_left_out(self):
        axis = np.linspace(0, 1, 9)
        centres = box_points(*[middles(axis)] * 3)
        marks = np.uint8(HIDDEN_CELL) * (centres[..., 0] > 0.75)
        box = attach(harness.structured(box_points(axis, axis, axis)), on_cells=True, B=centres,
                     vtkGhostType=marks)
        merged = simple.MergeBlocks(Input=simple.GroupDatasets(Input=[source(box)]))
        [block] = leaves(output(simple.USlipRebuildGrid(Input=merged)))
        np.testing.assert_array_equal(array(block, "B"), centres[:, :, :6].reshape(-1, 3))


harness.main()
