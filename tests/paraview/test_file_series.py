"""The order and the times of files that hold no time, and stock filters that change times."""
import tempfile
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from paraview import simple

import harness
from formats import cubes
from harness import array, output

SIZE = (6, 6, 5)
TIME_FILTERS = (simple.USlipAdvectFootpoints, simple.USlipConnectivityChange,
                simple.USlipMeasuredSlippage)


class Case(harness.TestCase):
    def write(self, names, times):
        """B is (0, 0, 1), and V is (t, 0, 0), so a footpoint has moved by t^2 / 2."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        return [str(cubes.write_idl(folder / f"{name}.sav", {"B": np.full((*SIZE, 3), [0, 0, 1.]),
                                                             "V": np.full((*SIZE, 3), [t, 0., 0])}))
                for name, t in zip(names, times)]

    def run_of(self, numbers, scale=0.1):
        paths = self.write([f"b{n}" for n in numbers], scale * np.array(numbers))
        return simple.CubeReader(FileNames=paths[:1])

    def apply(self, use, source):
        seeds = {} if use is TIME_FILTERS[2] else {
            "SeedSource": simple.PolyPointSource(Points=[2, 2, 0])}
        return use(Input=source, **seeds)

    def shift(self, source, time):
        return array(output(self.apply(TIME_FILTERS[0], source), time), "Displacement")[0, 0]


class Names(Case):
    def order(self, run):
        return [array(output(run, time), "V")[0, 0] for time in run.TimestepValues]

    def test_every_usual_numbering(self):
        hours = np.datetime64("2018-11-30T23", "h").astype(int) + np.arange(3)
        for names, times in [
                ("t0.0 t0.05 t0.1 t0.15 t10", [0, 0.05, 0.1, 0.15, 10]),
                ("t0p05 t0p1 t1p0", [0.05, 0.1, 1]),
                ("t5e-05 t0.0001 t1.5E+02", [5e-5, 1e-4, 150]),
                ("t-10 t-0.5 t0 t+2", [-10, -0.5, 0, 2]), ("t_-10 t_-2", [-10, -2]),
                ("b-2 b-10", [2, 10]), ("b009 b10 b0011", [9, 10, 11]),
                ("b1.9 b1.10 b2.1", None),
                ("b2018113023 b2018120100 b2018120101", hours),
                ("b20181130.23 b20181201.00 b20181201.01", hours),
                ("b2018-11-30T23-00-00 b2018-12-01T00-00-00 b2018-12-01T01-00-00", hours),
                ("b20181130T230000Z b20181201T000000Z b20181201T010000Z", hours),
                ("b_20181130_2348 b_20181201_0000 b_20181201_0012",
                 hours[1] + np.r_[-0.2, 0, 0.2]),
                ("b_20181201-0036 b_20181201-0048 b_20181201-0100", hours[1] + np.r_[0.6, 0.8, 1]),
                ("b_20181201_0012 b_20181201_0024 b_20181201_0036",
                 hours[1] + np.r_[0.2, 0.4, 0.6]),
                ("b_20181130_23 b_20181201_00 b_20181201_01", hours),
                ("b2018_11_30_2300 b2018_12_01_0000 b2018_12_01_0100", hours),
                ("b20181130_23_00 b20181201_00_00 b20181201_01_00", hours),
                ("b_20181201_0001 b_20181201_0002 b_20181201_0003", [1, 2, 3]),
                ("b_20181201_0050 b_20181201_0100 b_20181201_0150", [50, 100, 150]),
                ("b_20181201_0010 b_20181201_0070 b_20181201_0090", [10, 70, 90]),
                ("b_2018-11-30 b_2018-12-01", [hours[1] - 24, hours[1]])]:
            with self.subTest(names):
                places = list(range(len(names.split())))
                paths = self.write(names.split(), places)
                self.assertEqual(self.order(simple.CubeReader(FileNames=sorted(paths))), places)
                run = simple.CubeReader(FileNames=paths[-1:])
                self.assertEqual(self.order(run), places)
                if times is not None:
                    run.TimesFromNames = 1
                    run.UpdatePipelineInformation()
                    assert_allclose(run.TimestepValues, times, 1e-15)

    def test_a_list_in_an_order_of_its_own_is_kept(self):
        paths = self.write(["b1", "b2", "b3"], range(3))
        self.assertEqual(self.order(simple.CubeReader(FileNames=paths[::-1])), [2, 1, 0])

    def test_names_with_no_number_give_no_times(self):
        run = simple.CubeReader(FileNames=self.write(["first", "last"], [0, 1]), TimesFromNames=1)
        output(run)
        self.assertIn("Untick Times From Names", self.take_messages()[0])

    def test_a_lost_file_is_said_and_cured(self):
        run = self.run_of([0, 1, 2, 4, 5])
        scaled = simple.TemporalShiftScale(Input=run, Scale=0.1)
        self.shift(scaled, 0.4)
        self.assert_warned("jump after file 3", "Times From Names")
        run.TimesFromNames = 1
        assert_allclose(self.shift(scaled, 0.5), 0.125, 1e-12)

    def test_even_numbers_are_quiet(self):
        for names in ["t0.33 t0.67 t1.0", "b20181231 b20190101 b20190102", "b100 b200 b300"]:
            run = simple.CubeReader(FileNames=self.write(names.split(), [0, 0.1, 0.2]))
            assert_allclose(self.shift(simple.TemporalShiftScale(Input=run, Scale=0.1), 0.2), 0.02)


class OtherReaders(Case):
    def legacy(self, times, name="TIME"):
        """A .vtk series in which V is (t, 0, 0) and B bends, with the time in the field data."""
        folder, axis = Path(tempfile.mkdtemp(dir=self.folder)), np.arange(6.)
        at = harness.box_points(axis, axis, axis)
        for n, time in enumerate(times):
            grid = harness.rectilinear(axis, axis, axis, V=0 * at + [time, 0, 0],
                                       B=at[..., 2:]**2 * [0, 0.01, 0] + [0, 0, 1])
            grid.GetFieldData().AddArray(harness.vtk_array([float(time)], name))
            simple.SaveData(str(folder / f"run.{n:04}.vtk"), harness.source(grid))
        return simple.OpenDataFile(sorted(map(str, folder.iterdir())))

    def test_numbered_files_are_said_and_cured(self):
        for name, words in ("TIME", "about 0.1 apart"), ("cycle", "finds no time"):
            run = self.legacy([0, 0.1, 0.2], name)
            bare = simple.PassArrays(Input=run, PointDataArrays=["B", "V"], FieldDataArrays=[])
            for source in run, bare:
                for use, time in zip(TIME_FILTERS, (2, 1, 0)):
                    output(self.apply(use, source), time)
                    self.assert_warned(words, "Temporal Shift Scale")
            assert_allclose(self.shift(simple.TemporalShiftScale(Input=run, Scale=0.1), 0.2), 0.02)

    def test_files_that_are_one_unit_apart_are_quiet(self):
        for times in [0, 1, 2], [5, 6.001, 7]:
            for use in TIME_FILTERS:
                output(self.apply(use, self.legacy(np.array(times))), 0)
        assert_allclose(self.shift(self.legacy([0, 1, 2]), 2), 2)

    def test_interpolation_does_not_hide_the_numbering(self):
        for times in [0, 0.1, 0.2], [0, 10, 20]:
            run = simple.TemporalInterpolator(self.legacy(times), DiscreteTimeStepInterval=0.5)
            self.shift(run, 2)
            self.assertIn("one unit of time apart", self.take_messages()[-1])

    def test_interpolated_steps_are_said(self):
        run = simple.TemporalShiftScale(Input=self.legacy([0, 0.1, 0.2, 0.3, 0.4]), Scale=0.1)
        for steps in dict(DiscreteTimeStepInterval=0.05), dict(DiscreteTimeStepInterval=0.15):
            between = simple.TemporalInterpolator(run, **steps)
            output(self.apply(TIME_FILTERS[1], between), 0.15)
            self.assert_warned("Temporal Interpolator", "false slip")
            measured = output(self.apply(TIME_FILTERS[2], between), 0.15)
            self.assert_warned("Temporal Interpolator", "saved steps")
            self.assertTrue(np.isnan(array(measured, "TimeDerivativeError")))
        saved = simple.TemporalInterpolator(run, DiscreteTimeStepInterval=0.2)
        for use in TIME_FILTERS:
            output(self.apply(use, saved), 0)


class TemporalFilters(Case):
    def setUp(self):
        super().setUp()
        self.untimed = self.run_of(range(5))
        self.timed = simple.TemporalShiftScale(Input=self.untimed, Scale=0.1)

    def test_force_time_makes_a_steady_flow(self):
        frozen = simple.ForceTime(Input=self.timed, ForcedTime=0.2)
        assert_allclose(self.shift(frozen, 0.7), 0.2 * 0.5, 1e-12)
        for use in TIME_FILTERS[1:]:
            self.assert_refused(self.apply(use, frozen), "only one snapshot", "Force Time", time=1)

    def test_times_that_are_hidden_or_descend_are_refused(self):
        for source, words in [(simple.TemporalSnaptoTimeStep(Input=self.timed), "after this one"),
                              (simple.TemporalShiftScale(Input=self.untimed, Scale=-0.1),
                               "positive Scale")]:
            for use in TIME_FILTERS:
                self.assert_refused(self.apply(use, source), words, time=0)

    def test_other_steps_do_not_hide_that_times_are_places(self):
        for resample in [lambda run, _: simple.ExtractTimeSteps(run, TimeStepIndices=[0, 2, 4]),
                         lambda run, step: simple.TemporalInterpolator(
                             run, DiscreteTimeStepInterval=step / 2)]:
            self.shift(simple.TemporalCache(Input=resample(self.untimed, 1)), 4)
            self.assert_warned("one unit of time apart")
            assert_allclose(self.shift(resample(self.timed, 0.1), 0.2), 0.02, 1e-12)
            scaled = simple.TemporalShiftScale(Input=resample(self.untimed, 1), Scale=0.1)
            assert_allclose(self.shift(scaled, 0.2), 0.02, 1e-12)

    def test_the_mark_outlasts_a_filter_that_drops_field_data(self):
        bare = simple.PassArrays(Input=self.untimed, PointDataArrays=["B", "V"], FieldDataArrays=[])
        self.shift(simple.USlipPrepareField(Input=bare), 4)
        self.assert_warned("one unit of time apart")


harness.main()
