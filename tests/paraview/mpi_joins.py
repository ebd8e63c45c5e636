"""A grid that is divided among blocks or ranks must give what the whole grid gives."""
import itertools
import re

import numpy as np
import tracing as t
from harness import (TestCase, array, attach, box_points, main, output, rectilinear, source,
                     structured)
from paraview import servermanager, simple
from series import series
from tracing import assert_near, of_xyz
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
X = np.linspace(0, 8, 17)
TEE = [(X, X, X[:7]), (X[:9], X, X[6:]), (X[8:], X, X[6:])]  # they meet at x = 4, z = 3
LINEAR = of_xyz(lambda x, y, z: (0.5 * z, 0.3 * x, 1))


def dealt(blocks):
    data = vtkMultiBlockDataSet()
    data.SetNumberOfBlocks(len(blocks))
    for number in range(RANK, len(blocks), RANKS):
        data.SetBlock(number, blocks[number])
    return source(data)


def on_cells(axes, **fields):
    centres = box_points(*((axis[1:] + axis[:-1]) / 2 for axis in axes))
    return attach(rectilinear(*axes), True, **{name: f(centres) for name, f in fields.items()})


def averaged(data):
    return simple.CellDatatoPointData(Input=data)


def leaves(data):
    if data and data.IsA("vtkMultiBlockDataSet"):
        return [leaf for n in range(data.GetNumberOfBlocks()) for leaf in leaves(data.GetBlock(n))]
    return [data] if data and data.GetNumberOfPoints() else []


class Averages(TestCase):
    """An average of cells is exact for a linear array, except on a wall."""

    def test_every_sampled_array_is_joined_where_three_blocks_meet(self):
        blocks = [on_cells(axes, B=LINEAR, Height=lambda p: p[..., 2] + 2 * p[..., 0])
                  for axes in TEE]
        lines = t.trace(averaged(dealt(blocks)), [(4, 4, 3), (4.2, 4, 2.9), (2, 4, 3)],
                        MaximumLength=1)
        self.take_messages()  # that they stop short of the walls
        for line in lines:
            assert_near(line["B"], LINEAR(line["Points"]), 1e-13)
            assert_near(line["Height"], line["Points"] @ (2, 0, 1), 1e-13)

    def test_the_traced_field_is_joined_where_three_blocks_meet(self):
        null = np.array([4.1, 4.2, 3.1])
        blocks = [on_cells(axes, B=lambda p: (p - null) * (1, 1, -2)) for axes in TEE]
        found = output(simple.USlipNullPoints(Input=averaged(dealt(blocks))))
        if RANK == 0:
            assert_near(t.points(found), [null], 1e-12)

    def test_an_odd_component_of_the_slip_vanishes_on_a_face_and_on_a_seam(self):
        shear = of_xyz(lambda x, y, z: (1, 0.3 * np.sin(np.pi * z / 4), 0))
        blocks = [on_cells((X, X, z), B=shear) for z in (X[:9], X[8:])]
        rates = averaged(simple.USlip(Input=dealt(blocks), PeriodicZ=1))
        for line in t.trace(rates, [(4, 4, 0), (4, 4, 4)]):
            assert_near(line["VSlip"][:, 1], 0, 1e-7)
            assert_near(line["Sigma"][:, 1], 0, 1e-13)

    def test_a_coordinate_keeps_its_jump_at_a_seam(self):
        blocks = [on_cells((X, X, z), B=t.along_x) for z in (X[:9], X[8:])]
        marked = simple.Calculator(Input=averaged(dealt(blocks)), Function="coordsZ")
        for line in t.trace(marked, [(4, 4, 0.1), (4, 4, 7.9)], PeriodicZ=1):
            assert_near(line["Result"], line["Points"][:, 2], 1e-13)

    def test_a_resistivity_is_joined_beside_a_field_that_was_on_points(self):
        field = of_xyz(lambda x, y, z: (0, 0.1 * x * x, 1))
        eta = {"Eta": lambda p: 1 + p[..., 0] + p[..., 2]}
        cells = [attach(on_cells(axes, **eta), B=field(box_points(*axes))) for axes in TEE]
        points = [rectilinear(*axes, B=field(box_points(*axes)), Eta=eta["Eta"](box_points(*axes)))
                  for axes in TEE]
        found, exact = (leaves(output(simple.USlip(Input=data, ResistivityArray="Eta",
                                                   IncludeResistivityGradient=1)))
                        for data in (averaged(dealt(cells)), dealt(points)))
        for ours, theirs in zip(found, exact):
            inside = (np.abs(t.points(ours) - 4) < 2.1).all(axis=1)
            assert_near(array(ours, "Sigma")[inside], array(theirs, "Sigma")[inside], 1e-12)

    def test_a_steady_field_has_no_measured_rate_on_a_face(self):
        run = series([0, 0.5, 2], lambda _: [on_cells(axes, B=LINEAR) for axes in TEE])
        found = output(simple.USlipMeasuredSlippage(Input=averaged(run), PlasmaAtRest=1), 0.5)
        self.take_messages()  # that B was averaged
        for grid in leaves(found):
            assert_near(array(grid, "SigmaMeasured"), 0, 1e-13)


class Counts(TestCase):
    def test_a_point_that_blocks_share_is_counted_once(self):
        def counts(parts):
            field = of_xyz(lambda x, y, z: (0, 0, np.where(y == 4, np.nan, 1)))
            blocks = [rectilinear(*axes, B=field(box_points(*axes))) for axes in parts]
            output(simple.USlip(Input=dealt(blocks), ComputeError=1))
            return re.findall(r"\b[Aa]t (\d+)", " ".join(self.take_messages()))

        whole, divided = counts([(X, X, X)]), counts(TEE)
        if RANK == 0:
            self.assertEqual(whole[1], str(X.size**2))
            self.assertEqual(len(whole), 4)
            self.assertEqual(divided, whole)


class CurvedWalls(TestCase):
    def test_q_is_the_same_on_faces_and_on_the_axis(self):
        shell = t.shell_points(np.linspace(1, 2, 5), np.linspace(0, np.pi, 17),
                               np.linspace(0, 2 * np.pi, 25)) * (1, 1.3, 0.8)
        parts = [shell[k:k + 9, j:j + 9] for k, j in itertools.product((0, 8, 16), (0, 8))]
        seeds = [(0, 0, 0.8), (0.5, 0, 0.7), (0.9, 0.6, 0.02)]
        whole, divided = (
            t.trace_map(dealt([structured(p, B=0 * p + (2, 1, 3)) for p in blocks]), seeds,
                        Photosphere="Low X or R") for blocks in ([shell], parts))
        if RANK == 0:
            assert_near(divided["Q"], whole["Q"], 1e-8)


main()
