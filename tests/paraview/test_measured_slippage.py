"""USlipMeasuredSlippage on simulations whose resistivity is known, and on exact solutions."""
import gc

import numpy as np
from paraview import simple

import harness
import wave_field
from evolving import DRIFT, ETA, arrays_at, drifting_waves
from harness import SAMPLE_DATA, array, attach, box_points, output, rectilinear, structured
from masked import DUPLICATE, HIDDEN_POINT, marked, places
from series import joined, series, watch
from tracing import assert_near, cylinder_points, full_turn, norm, shell_points, vectors

TEST_DATA = SAMPLE_DATA.parent / "tests" / "data"
PERIODIC = dict(PeriodicX=1, PeriodicY=1, PeriodicZ=1)
TIMES = (-0.01, 0, 0.015)
STEPS = [0, 0.01, 0.02, 0.03, 0.04, 0.05]
AXIS = np.linspace(-1, 1, 17)
BOX = box_points(AXIS, AXIS, AXIS)


def measure(source, **properties):
    return simple.USlipMeasuredSlippage(Input=source, **properties)


def lare3d(path):
    reader = simple.Lare3dReader(FileNames=[str(path)])
    return reader, reader.TimestepValues[:]


def fit(data):
    return [array(data, name)[0] for name in ("FittedResistivity", "FitResidual")]


def waves_on(positions, times=TIMES, **options):
    return series(times, lambda t: structured(
        positions, **arrays_at(drifting_waves, t, positions, **options)))


def wave_box(time, axes=(AXIS,) * 3, on_cells=False):
    arrays = arrays_at(drifting_waves, time, places(axes, on_cells))
    return attach(rectilinear(*axes), on_cells, **arrays)


def misfit(data, positions):
    return wave_field.error(joined(data, "SigmaMeasured") / ETA, positions)


class Simulations(harness.TestCase):
    def test_the_resistivity_of_a_vortex_is_recovered(self):
        run, times = lare3d(SAMPLE_DATA / "flow/0003.sdf")
        resistivity, residual = fit(output(measure(run, **PERIODIC), times[1]))
        assert_near(resistivity, 0.02, relative=0.05)
        self.assertLess(residual, 0.35)

    def test_an_ideal_run_slips_unlike_any_resistivity(self):
        run, times = lare3d(TEST_DATA / "ideal_flow/0003.sdf")
        resistivity, residual = fit(output(measure(run, **PERIODIC), times[1]))
        self.assertLess(abs(resistivity), 0.002)
        self.assertGreater(residual, 0.9)

    def test_two_snapshots_of_a_plasma_at_rest(self):
        run, times = lare3d(TEST_DATA / "diffusion/0000.sdf")
        measured = measure(run, PlasmaAtRest=1, **PERIODIC)
        for time in times:
            resistivity, residual = fit(output(measured, time))
            assert_near(resistivity, 0.02, relative=0.02)
            self.assertLess(residual, 0.05)

    def test_the_fit_can_be_plotted_over_time(self):
        times = [0, 0.01, 0.02, 0.035]
        table = output(simple.PlotGlobalVariablesOverTime(Input=measure(series(times, wave_box))))
        table = table.GetBlock(0) if table.IsA("vtkMultiBlockDataSet") else table
        found = harness.vtk_to_numpy(table.GetColumnByName("FittedResistivity"))
        assert_near(found, [ETA] * 4, relative=2e-3)


class ExactFields(harness.TestCase):
    def test_a_field_carried_rigidly_has_no_rate_at_the_order_of_the_scheme(self):
        for scheme, order in ("Second Order", 2), ("Fourth Order", 4):
            sizes = []
            for n in 13, 25:
                run = waves_on(box_points(*[np.linspace(-1, 1, n)] * 3), (-1e-4, 0, 2e-4), eta=0)
                result = output(measure(run, Scheme=scheme), 0)
                sizes.append(np.percentile(joined(result, "SigmaMeasuredMagnitude"), [50, 100]))
            self.assertGreater(np.log2(sizes[0] / sizes[1]).min(), order - 0.2)

    def test_every_geometry(self):
        meshes = {
            "stretched": box_points(np.sinh(AXIS), AXIS[::-1], AXIS),
            "shell": shell_points(np.linspace(0.5, 1, 9), np.linspace(0, np.pi, 25), full_turn(48)),
            "cylinder": cylinder_points(np.linspace(0, 1, 13), full_turn(48), AXIS),
            "curvilinear": BOX + 0.1 * np.sin(2 * BOX[..., [1, 2, 0]])}
        for name, positions in meshes.items():
            with self.subTest(name):
                result = output(measure(waves_on(positions)), 0)
                self.assertLess(misfit(result, positions), 0.01)
                assert_near(fit(result)[0], ETA, relative=2e-3)

    def test_cells(self):
        result = output(measure(series(TIMES, lambda t: wave_box(t, on_cells=True))), 0)
        self.assertLess(misfit(result, places([AXIS] * 3, True)), 0.01)

    def test_blocks_give_the_fit_of_the_whole(self):
        x = np.linspace(0, 2 * np.pi, 25)
        whole, halves = (
            output(measure(series(TIMES, lambda t: [wave_box(t, (part, AXIS, AXIS))
                                                    for part in parts]), PeriodicX=1), 0)
            for parts in ([x], [x[:10], x[9:]]))
        assert_near(fit(halves), fit(whole), relative=1e-7)

    def test_ghost_layers_are_not_used(self):
        def ghosted(time, x, own):
            positions = box_points(x, AXIS, AXIS)
            ghosts = ~own(positions[..., 0])
            arrays = arrays_at(drifting_waves, time, positions)
            for values in arrays.values():
                values[ghosts] = 99 * time
            return marked(rectilinear(x, AXIS, AXIS, **arrays), ghosts, DUPLICATE)
        parts = (AXIS[:11], lambda x: x <= 0), (AXIS[6:], lambda x: x >= 0)
        result = output(measure(series(TIMES, lambda t: [ghosted(t, *p) for p in parts])), 0)
        positions = np.concatenate([box_points(x, AXIS, AXIS).reshape(-1, 3) for x, _ in parts])
        self.assertLess(misfit(result, positions), 0.01)
        assert_near(fit(result), fit(output(measure(series(TIMES, wave_box)), 0)), relative=1e-6)

    def test_the_first_and_last_steps(self):
        measured = measure(series(TIMES, wave_box))
        for time in TIMES[::2]:
            assert_near(fit(output(measured, time))[0], ETA, relative=2e-3)

    def test_the_fit_is_the_factor_on_a_resistivity_array(self):
        def layers(time):
            """B_y = x^2 + 2 eta t diffuses, to first order in t, for any eta(x)."""
            x = BOX[..., 0]
            relative = 2 + np.sin(3 * x)
            return rectilinear(AXIS, AXIS, AXIS, B=vectors(0, x * x + 2 * ETA * relative * time, 1),
                               RelativeResistivity=relative)
        run = series(TIMES, layers)
        weighted = measure(run, PlasmaAtRest=1, ResistivityArray="RelativeResistivity")
        assert_near(fit(output(weighted, 0))[0], ETA, relative=1e-10)
        self.assertGreater(fit(output(measure(run, PlasmaAtRest=1), 0))[1], 0.2)

    def test_units_are_its_own_or_those_of_uslip(self):
        run = series(TIMES, wave_box)
        units = dict(Units="SI", LengthScale=1e6, FieldScale=0.1)
        for measured in (measure(run, TimeScale=50, **units),
                         measure(simple.USlip(Input=run, **units), TimeScale=50)):
            result = output(measured, 0)
            self.assertLess(wave_field.error(joined(result, "SigmaMeasured") * 50 / ETA, BOX), 0.01)
            assert_near(fit(result)[0], ETA * 4e-7 * np.pi * 1e12 / 50, relative=2e-3)
        output(measure(run, **units), 0)
        self.assert_warned("Time Scale")
        self.assert_refused(measure(simple.USlip(Input=run), **units), "other units", time=0)

    def test_the_error_of_the_time_derivative_is_near_the_true_one(self):
        for times in (-0.2, 0, 0.25), (0, 0.1, 0.2), (0, 0.02):
            result = output(measure(series(times, wave_box)), 0)
            rate = joined(result, "SigmaMeasured")
            true = np.linalg.norm(rate - ETA * wave_field.sigma(BOX).reshape(-1, 3))
            ratio = array(result, "TimeDerivativeError")[0] * np.linalg.norm(rate) / true
            self.assertTrue(0.5 < ratio < 2, (times, ratio))

    def test_snapshots_that_are_far_apart_are_said_to_be(self):
        for times in (-1.5, 0, 1.5), (-9, 0, 11), (0, 0.5), (0, 10):
            output(measure(waves_on(BOX, times, eta=0.002)), 0)
            self.assert_warned("too far apart")


class Pipeline(harness.TestCase):
    def test_times_that_are_rounded_on_their_way_upstream(self):
        run = series(np.arange(7) / 10, wave_box)
        shifted = simple.TemporalShiftScale(Input=series(np.arange(7) / 10, wave_box), PreShift=10)
        plain, moved = measure(run), measure(shifted)
        shifted.UpdatePipelineInformation()
        for time, later in zip(run.TimestepValues, shifted.TimestepValues):
            assert_near(fit(output(moved, later)), fit(output(plain, time)), 1e-10)

    def test_fill_values_in_the_velocity_are_no_data(self):
        def make(time):
            arrays = arrays_at(drifting_waves, time, BOX)
            arrays["V"][8, 8, 8] = -9999
            return rectilinear(AXIS, AXIS, AXIS, **arrays)
        run = series(TIMES, make)
        assert_near(fit(output(measure(run), 0))[0], ETA, relative=0.01)
        self.assert_warned("NaN", "not finite")
        smoothed = array(output(simple.USlipSmoothField(Input=run, Length=0.2), 0), "V")
        self.assert_warned("1 fill values")
        assert_near(np.nanmax(np.abs(smoothed - DRIFT)), 0, 1e-12)

    def numbered(self):
        def make(time):
            return attach(wave_box(time), Stamp=np.full(BOX.shape[:3], time))
        run = series(STEPS, make)
        return run, watch(run)

    def test_playing_reads_each_step_once_and_puts_out_its_arrays(self):
        for direction in 1, -1:
            run, read = self.numbered()
            measured = measure(run)
            for time in STEPS[::direction]:
                result = output(measured, time)
                assert_near(joined(result, "Stamp"), time)
                self.assertEqual(result.GetInformation().Get(result.DATA_TIME_STEP()), time)
            self.assertEqual(sorted(read), STEPS)

    def test_each_array_keeps_its_own_label(self):
        def holders(grid):
            return dict(m=grid.GetPointData(), km=grid.GetCellData(), Mm=grid.GetFieldData())

        def labelled(time):
            grid = wave_box(time)
            counts = grid.GetNumberOfPoints(), grid.GetNumberOfCells(), 1
            for (label, holder), count in zip(holders(grid).items(), counts):
                height = harness.numpy_to_vtk(np.ones(count), deep=True)
                height.SetName("Height")
                height.GetInformation().Set(height.UNITS_LABEL(), label)
                holder.AddArray(height)
            return grid
        for label, holder in holders(output(measure(series(TIMES, labelled)), 0)).items():
            height = holder.GetArray("Height")
            self.assertEqual(height.GetInformation().Get(height.UNITS_LABEL()), label)

    def test_jumping_gives_the_bits_of_playing_and_holds_three_steps(self):
        run, read = self.numbered()
        played = measure(run)
        frames = [joined(output(played, time), "SigmaMeasured") for time in STEPS]
        read.clear()
        assert_near(joined(output(played, STEPS[1]), "SigmaMeasured"), frames[1])
        self.assertEqual(sorted(read), STEPS[:3])
        assert_near(joined(output(measure(run), 0.0304), "SigmaMeasured"), frames[3])

    def test_a_branch_that_shares_its_source_stays_at_the_time_asked_for(self):
        for order in 1, -1:
            run, _ = self.numbered()
            beside = simple.Calculator(Input=run, ResultArrayName="Beside", Function="Stamp")
            both = simple.AppendAttributes(Input=[beside, measure(run)][::order])
            for time in STEPS[1:4]:
                result = output(both, time)
                assert_near(array(result, "Beside"), time)
                assert_near(array(result, "SigmaMeasured"),
                            array(output(measure(self.numbered()[0]), time), "SigmaMeasured"))

    def test_filters_downstream_may_be_deleted(self):
        run, _ = self.numbered()
        measured = measure(run)
        beside = simple.Calculator(Input=run, ResultArrayName="Beside", Function="Stamp")
        both = simple.AppendAttributes(Input=[measured, beside])
        for time in STEPS[1:4]:
            for _ in range(20):
                simple.Delete(simple.Calculator(Input=measured))
            gc.collect()
            assert_near(array(output(both, time), "Beside"), time)

    def test_asked_for_no_time_it_stays_at_the_named_file(self):
        run, _ = lare3d(SAMPLE_DATA / "flow/0003.sdf")
        named = array(output(run), "B")
        measured = measure(run, **PERIODIC)
        for measured.Scheme in "Second Order", "Fourth Order":
            assert_near(array(output(measured), "B"), named)

    def test_every_nan_is_counted(self):
        def spoiled(time):
            arrays = arrays_at(drifting_waves, time, BOX)
            arrays["B"][3, 3, 3] *= np.nan if time > 0 else 1
            arrays["B"][8, 12, 8] = -999
            return marked(rectilinear(AXIS, AXIS, AXIS, **arrays), arrays["B"][..., 0] == -999,
                          HIDDEN_POINT)
        result = output(measure(series(TIMES, spoiled)), 0)
        count = np.isnan(norm(joined(result, "SigmaMeasured"))).sum()
        self.assert_warned(f"NaN at {count} points", "At 1, there is no data", "not finite")
        assert_near(fit(result)[0], ETA, relative=2e-3)

    def test_a_field_without_current_has_no_fit(self):
        run = series(TIMES, lambda t: rectilinear(AXIS, AXIS, AXIS, B=0 * BOX + (0, t, 1)))
        result = output(measure(run, PlasmaAtRest=1), 0)
        self.assert_warned("FittedResistivity is NaN")
        assert_near(joined(result, "SigmaMeasured"), (0, 1, 0), 1e-13)

    def test_unfit_input(self):
        self.assert_refused(measure(harness.source(wave_box(0))), "one snapshot")
        self.assert_refused(measure(series([0], wave_box)), "one snapshot", time=0)
        growing = series(TIMES, lambda t: wave_box(t, (AXIS * (1 + t), AXIS, AXIS)))
        self.assert_refused(measure(growing), "grid changes", time=0)
        blanking = series(TIMES, lambda t: marked(wave_box(t), norm(BOX) < t, HIDDEN_POINT))
        self.assert_refused(measure(blanking), "grid changes", "mask", time=0)
        still = series(TIMES, lambda t: rectilinear(AXIS, AXIS, AXIS, B=wave_field.field(BOX)))
        self.assert_refused(measure(still), "no vector 'V'", "Plasma At Rest", time=0)


if __name__ == "__main__":
    harness.main()
