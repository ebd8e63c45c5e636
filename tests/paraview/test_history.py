"""Steps that change what an array means, and then leave no sign of it on the mesh."""
import numpy as np
from numpy.testing import assert_allclose
from paraview import simple

import harness
from harness import array, box_points, output, point_source, rectilinear, source, structured
from masked import HIDDEN_POINT, marked
from series import series
from table.grids import write
from tracing import shell_points

SI = {"Units": "SI", "LengthScale": 1e6}
AROUND = np.linspace(-np.pi, np.pi, 25)
SMALL = np.linspace(0, 2, 13)


def vectors(*components):
    return np.stack(np.broadcast_arrays(*components), axis=-1).astype(float)


def moved(data, angle=0, scale=(1, 1, 1)):
    result = simple.Transform(Input=data)
    result.Transform.Rotate, result.Transform.Scale = [0, 0, angle], list(scale)
    return result


def resampled(data):
    return simple.ResampleToImage(Input=data, SamplingDimensions=[25, 25, 9])


def rebuilt(data):
    return simple.USlipRebuildGrid(Input=simple.AppendDatasets(Input=data))


def mapped(rates, seed):
    return output(simple.USlipFieldLineMap(Input=rates, SeedSource=point_source(seed)))


class Motion(harness.TestCase):
    def rates(self, y=AROUND, **settings):
        x = box_points(AROUND, y, SMALL)[..., 0]
        grid = rectilinear(AROUND, y, SMALL, B=vectors(1, 0.1 * np.sin(x), 0.25))
        return simple.USlip(Input=source(grid), PeriodicX=1, **settings)

    def reopened(self, data):
        return simple.OpenDataFile(write(output(data), self.folder / f"saved{id(data)}"))

    def assert_periodic_along(self, rates, direction):
        """A line rises by 2 while it moves 8 along the period, which is further than the box."""
        foot = array(mapped(rates, [0, 0, 1e-3]), "ForwardFoot")[0]
        assert_allclose([foot @ direction, foot[2]], [8, 2], 1e-3)

    def test_a_period_turns_with_the_grid(self):
        for y in AROUND, 1.5 * AROUND:
            for step, angle in (resampled, 90), (rebuilt, 90), (rebuilt, 60):
                with self.subTest(width=y[-1], step=step.__name__, angle=angle):
                    direction = np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0
                    self.assert_periodic_along(step(moved(self.rates(y), angle)), direction)

    def test_turns_add_up(self):
        self.assert_periodic_along(resampled(moved(moved(self.rates(), 30), 60)), [0, 1, 0])

    def test_only_turns_after_uslip_count(self):
        x = box_points(AROUND, AROUND, SMALL)[..., 1]
        field = source(rectilinear(AROUND, AROUND, SMALL, B=vectors(0.1 * np.sin(x), -1, 0.25)))
        rates = simple.USlip(Input=moved(field, 90), PeriodicX=1)
        self.assert_periodic_along(resampled(rates), [1, 0, 0])

    def test_a_saved_file_can_be_turned_and_resampled(self):
        self.assert_periodic_along(resampled(moved(self.reopened(self.rates()), 90)), [0, 1, 0])

    def test_a_saved_mesh_can_be_rebuilt(self):
        cells = simple.AppendDatasets(Input=self.rates())
        path = str(self.folder / "cells.vtu")
        simple.SaveData(path, cells)
        self.assert_periodic_along(simple.USlipRebuildGrid(Input=simple.OpenDataFile(path)),
                                   [1, 0, 0])

    def test_a_rebuilt_grid_can_be_saved(self):
        block = source(output(rebuilt(self.rates())).GetPartition(0))
        self.assert_periodic_along(self.reopened(block), [1, 0, 0])

    def test_a_period_that_is_resampled_at_a_slant_is_said(self):
        box = resampled(moved(self.rates(), 30))
        box.UseInputBounds, box.SamplingBounds = 0, [-np.pi, np.pi, -1, 1, 0, 2]
        mapped(box, [0, 0, 1.9])
        self.assert_warned("was periodic along x")

    def test_a_turn_that_a_file_hides_is_said(self):
        mapped(self.reopened(resampled(moved(self.rates(), 90))), [0, 0, 1])
        self.assert_warned("wrong axis", "Apply USlip again")

    def test_a_scale_is_said_whatever_follows(self):
        half, double = [0.5] * 3, [2] * 3
        steps = [lambda data: resampled(moved(data, scale=half)),
                 lambda data: simple.ExtractSubset(Input=moved(data, scale=half), SampleRateI=2,
                                                   SampleRateJ=2, SampleRateK=2,
                                                   VOI=[0, 24, 0, 24, 0, 12]),
                 lambda data: moved(simple.ExtractSubset(Input=data, VOI=[6, 18, 6, 18, 0, 6]),
                                    scale=double)]
        for number, step in enumerate(steps):
            for end in (lambda data: data), self.reopened:
                with self.subTest(number):
                    mapped(end(step(self.rates(**SI))), [0, 0, 0.5])
                    self.assert_warned("scaled or reshaped", "was periodic along x")

    def test_a_stretch_keeps_the_periods_of_other_axes(self):
        mapped(resampled(moved(self.rates(), 90, [1, 2, 1])), [0, 0, 1])
        self.assertNotIn("periodic", self.take_messages()[0])

    def test_units_pass_a_turn_and_resampling(self):
        """For B = (0, x, 1), the voltage along x = 0 is the height times eta B0 / mu0."""
        x = box_points(AROUND, AROUND, SMALL)[..., 0]
        field = source(rectilinear(AROUND, AROUND, SMALL, B=vectors(0, x + 0.01 * x**3, 1)))
        box = resampled(moved(simple.USlip(Input=field, **SI), 90))
        for rates in box, self.reopened(box):
            assert_allclose(array(mapped(rates, [0, 0, 1]), "Voltage"), 2 / (4e-7 * np.pi), 5e-3)


class LaterInputs(harness.TestCase):
    def block(self, first, on_cells=False):
        x = SMALL + first
        at = box_points(*(((axis[1:] + axis[:-1]) / 2 if on_cells else axis)
                          for axis in (x, SMALL, SMALL)))
        return source(harness.attach(structured(box_points(x, SMALL, SMALL)), on_cells,
                                     B=vectors(0, 0.1 * np.sin(at[..., 0]), 1)))

    def test_a_scale_is_said_on_any_input(self):
        """The second block is stretched along y until it fits the first."""
        at = box_points(SMALL + 2, SMALL / 2, SMALL)
        narrow = source(structured(at, B=vectors(0, 0.05 * np.sin(at[..., 0]), 1)))
        parts = [simple.USlip(Input=self.block(0), **SI),
                 moved(simple.USlip(Input=narrow, **SI), scale=[1, 2, 1])]
        for inputs in parts, parts[::-1]:
            for joined in simple.GroupDatasets(Input=inputs), rebuilt(inputs):
                mapped(joined, [3, 1, 1])
                self.assert_warned("scaled or reshaped")

    def test_a_shift_is_quiet(self):
        rates = simple.USlip(Input=self.block(0), **SI)
        shifted = moved(rates)
        shifted.Transform.Translate = [0, 2, 0]
        mapped(simple.GroupDatasets(Input=[rates, shifted]), [1, 3, 1])

    def test_a_staircase_is_said_on_any_input(self):
        stairs = simple.ResampleToImage(Input=self.block(2, True), SamplingDimensions=[13] * 3)
        bare = simple.PassArrays(Input=simple.ResampleWithDataset(
            SourceDataArrays=stairs, DestinationMesh=self.block(2)), PointDataArrays=["B"])
        mapped(simple.GroupDatasets(Input=[self.block(0), bare]), [1, 1, 1])
        self.assertIn("resampled from cells", "".join(self.take_messages()))

    def test_append_attributes_follows_the_input_that_has_the_array(self):
        stairs = simple.ResampleWithDataset(SourceDataArrays=self.block(0, True),
                                            DestinationMesh=self.block(0))
        stairs = simple.PassArrays(Input=stairs, PointDataArrays=["B"])
        empty = source(structured(box_points(SMALL, SMALL, SMALL)))
        mapped(simple.AppendAttributes(Input=[empty, stairs]), [1, 1, 1])
        self.assert_warned("resampled from cells")
        mapped(simple.AppendAttributes(Input=[self.block(0), stairs]), [1, 1, 1])


class Prepared(harness.TestCase):
    """On a shell, the components (1, 0, 0) are the unit vector along r."""

    def setUp(self):
        super().setUp()
        at = shell_points(np.linspace(1, 2, 9), np.linspace(1, 2, 11), np.linspace(0, 1, 10))
        shell = source(structured(at, B=0 * at + [1, 0, 0], V=0 * at + [2, 0, 0]))
        self.first = simple.USlipPrepareField(Input=shell, MagneticField="B", Basis="Spherical")

    def again(self, data):
        return output(simple.USlipPrepareField(Input=data, MagneticField="V", ResultName="V",
                                               Basis="Spherical"))

    def test_a_vector_is_converted_only_once(self):
        smoothed = simple.USlipSmoothField(Input=self.first, Length=0.1)
        saved = simple.OpenDataFile(write(output(moved(self.first, 40)), self.folder / "turned"))
        for later in moved(self.first, 40), smoothed, moved(smoothed, 40), saved:
            for name in "BV":
                assert_allclose(array(self.again(later), name), array(output(later), name))

    def test_a_new_vector_of_the_same_name_is_converted(self):
        data = self.again(simple.Calculator(Input=self.first, Function="iHat", ResultArrayName="V"))
        at = harness.points(data)
        assert_allclose(array(data, "V"), at / np.linalg.norm(at, axis=1, keepdims=True), 0, 1e-13)


class Holes(harness.TestCase):
    def holed(self, value, axis=SMALL):
        at = box_points(axis, axis, axis)
        self.hole = np.linalg.norm(at - 1, axis=-1) < 3.1 * axis[1]
        b = vectors(0.3, np.sin(at[..., 0]), 1)
        return rectilinear(axis, axis, axis, B=np.where(self.hole[..., None], value, b))

    def test_a_changed_fill_value_is_said(self):
        for axis in SMALL, np.linspace(0, 2, 53):  # of the second, only some rows are searched
            field = source(self.holed(-9999, axis))
            tesla = simple.Calculator(Input=field, Function="B*1e-4", ResultArrayName="B")
            for changed in tesla, moved(field, 45):
                output(simple.USlip(Input=changed))
                self.assert_warned("'B' has a patch", "fill value")

    def test_an_averaged_fill_value_is_said(self):
        output(simple.USlip(Input=simple.PointDatatoCellData(Input=source(self.holed(-9999)))))
        self.assert_messages(["'B' has a patch"], ["there is no data"])

    def test_nulls_and_singularities_are_no_fill_values(self):
        for axis in np.linspace(-1, 1, 13) + 1e-9, np.linspace(-1, 1, 12):
            at = box_points(axis, SMALL - 1 + 1e-9, SMALL - 1 + 1e-9)
            r = np.linalg.norm(at, axis=-1, keepdims=True)
            for b in at * [1, 1, -2], 3 * at * at[..., :1] / r**5 - [1, 0, 0] / r**3:
                output(simple.USlip(Input=source(structured(at, B=b))))

    def test_dropped_marks_are_said_once(self):
        field = source(marked(self.holed(2), self.hole, HIDDEN_POINT))
        rates = simple.USlip(Input=moved(simple.PassArrays(Input=field, PointDataArrays=["B"])))
        mapped(rates, [0.2, 0.2, 1])
        self.assert_warned("dropped the point array 'vtkGhostType'")

    def test_marks_that_mark_nothing_may_be_dropped(self):
        field = source(marked(self.holed(2), self.hole, 0))
        output(simple.USlip(Input=simple.PassArrays(Input=field, PointDataArrays=["B"])))


class Curls(harness.TestCase):
    def field(self):
        """The curl of B = (sin z, cos z, 0) is B."""
        at = shell_points(np.linspace(1, 2, 9), np.linspace(1, 2, 11), np.linspace(0, 1, 10))
        b = vectors(np.sin(at[..., 2]), np.cos(at[..., 2]), 0)
        return source(structured(at, B=b, StaggeredCurlB=b, J=b))

    def test_a_curl_that_no_longer_fits_is_said(self):
        doubled = simple.Calculator(Input=self.field(), Function="2*B", ResultArrayName="B")
        for changed, name, words in [
                (doubled, "StaggeredCurlB", "about 0.5 times"),
                (moved(self.field(), scale=[10] * 3), "J", "about 10 times"),
                (moved(self.field(), scale=[1, 1, -1]), "J", "about -1 times"),
                (moved(self.field(), scale=[1.1] * 3), "StaggeredCurlB", "no longer the curl")]:
            output(simple.USlip(Input=changed, SuppliedCurlB=name))
            self.assert_warned(words, "Length Scale")

    def test_a_plane_about_an_axis_is_compared_too(self):
        """The curl of B = (-y, x, 1) is (0, 0, 2)."""
        at = shell_points(np.linspace(1, 2, 9), np.linspace(1, 2, 11), np.array([0.3]))
        plane = structured(at, B=vectors(-at[..., 1], at[..., 0], 1),
                           StaggeredCurlB=0 * at + [0, 0, 6])
        output(simple.USlip(Input=source(plane), Geometry="Spherical",
                            SuppliedCurlB="StaggeredCurlB"))
        self.assert_warned("about 3 times")

    def test_a_curl_may_be_turned(self):
        output(simple.USlip(Input=moved(self.field(), 40), SuppliedCurlB="StaggeredCurlB"))


class Periods(harness.TestCase):
    def test_the_resistivity_shows_a_period_that_the_field_cannot(self):
        for x in AROUND, AROUND[:-1]:
            at = box_points(x, SMALL, SMALL)
            grid = rectilinear(x, SMALL, SMALL, B=vectors(0, at[..., 2], 1),
                               eta=2 + np.sin(at[..., 0]))
            rates = simple.USlip(Input=source(grid), PeriodicX=1, ResistivityArray="eta")
            assert_allclose(array(output(rates), "USlipPeriod")[0], 2 * np.pi, 1e-12)


class Series(harness.TestCase):
    def measured(self, growth):
        """B = (0, exp(-t / 5) sin x, 1) diffuses with a resistivity of 1 / 5."""
        def grid(time):
            at = box_points(AROUND * (1 + growth * time), SMALL[:6], SMALL[:6])
            return structured(at, B=vectors(0, np.exp(-time / 5) * np.sin(at[..., 0]), 1))
        steps = simple.TemporalInterpolator(Input=series([0, 0.1, 0.25, 0.3], grid),
                                            DiscreteTimeStepInterval=0.02)
        return simple.USlipMeasuredSlippage(Input=steps, PlasmaAtRest=1, PeriodicX=1)

    def test_points_may_be_rounded_by_interpolation_in_time(self):
        assert_allclose(array(output(self.measured(0), 0.12), "FittedResistivity"), 0.2, 0.05)
        self.assert_warned("Temporal Interpolator")

    def test_a_velocity_that_was_resampled_from_cells_is_said(self):
        at = box_points(SMALL, SMALL, SMALL)
        grid = rectilinear(SMALL, SMALL, SMALL, B=vectors(0, at[..., 2]**2 / 9, 1))
        harness.attach(grid, on_cells=True, V=0.1 * (at[1:, 1:, 1:] - 1 / 12) * [1, 0, 0])
        run, seed = series([0, 0.1], lambda _: grid), point_source([1, 1, 0.01])
        for use in [lambda data: simple.USlipAdvectFootpoints(Input=data, SeedSource=seed),
                    lambda data: simple.USlipConnectivityChange(Input=data, SeedSource=seed),
                    lambda data: simple.USlipAdvectFootpoints(
                        Input=simple.USlipSmoothField(data, Length=0.1), SeedSource=seed)]:
            output(use(resampled(run)), 0.1)
            self.assert_warned("'V' has been resampled from cells")
            output(use(simple.CellDatatoPointData(Input=run)), 0.1)

    def test_a_changed_fill_value_in_the_velocity_is_said(self):
        at = box_points(SMALL, SMALL, SMALL)
        flow = np.where(np.linalg.norm(at - 1, axis=-1, keepdims=True) < 0.3, -9999, [0, 0, 0.1])
        grid = rectilinear(SMALL, SMALL, SMALL, B=vectors(0, at[..., 0]**2, 1), V=flow)
        turned = moved(series([0, 0.1], lambda _: grid), 30)
        output(simple.USlipMeasuredSlippage(Input=turned), 0)
        self.assert_warned("'V' has a patch")
        output(simple.USlipConnectivityChange(Input=turned, SeedSource=point_source([0, 0.4, 0])),
               0.1)
        self.assert_warned("'V' has a patch")

    def test_points_may_not_move(self):
        self.assert_refused(self.measured(1e-8), "grid changes", time=0.18)


harness.main()
