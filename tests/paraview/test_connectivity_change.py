"""USlipConnectivityChange on fields whose lines are known at every time."""
import numpy as np
from paraview import simple

import harness
from evolving import arrays_at, pinch_turning, spinning_pinch
from harness import array, box_points, output, point_source, rectilinear, structured
from series import series, watch
from tracing import (assert_near, cylinder_points, dipole, full_turn, map_from, norm, on_sphere,
                     shell_points, vectors)

UNKNOWN, UNCHANGED, OPENED, CLOSED = -1, 0, 1, 2
HEIGHT = 2
AXIS, HEIGHTS = np.linspace(-1.6, 1.6, 65), np.linspace(0, HEIGHT, 5)
BOX = box_points(AXIS, AXIS, HEIGHTS)
SMALL = box_points(np.linspace(-2, 2, 17), np.linspace(-1, 1, 5), np.linspace(0, 1, 17))
SEEDS = np.array([(0.5, 0.1, 0), (-0.4, 0.9, 0), (0, -1.2, 0)])
TIMES = (0, 0.4, 1)


def change(run, seeds=SEEDS, **properties):
    return simple.USlipConnectivityChange(Input=run, SeedSource=point_source(seeds), **properties)


def slip(proxy, time):
    return array(output(proxy, time), "FootSlip")


def on_mesh(positions, evolving, times=TIMES, **options):
    return series(times, lambda t: structured(
        positions, **arrays_at(evolving, t, positions, **options)))


def on_small_box(field, flow, times=TIMES):
    x, y, z = np.moveaxis(SMALL, -1, 0)
    return series(times, lambda t: rectilinear(x[0, 0], y[0, :, 0], z[:, 0, 0],
                                               B=vectors(*field(x, z, t)) + 0 * SMALL,
                                               V=vectors(*flow(x, z)) + 0 * SMALL))


def exact_pinch_slip(time, spin, start=0):
    """The far foot of the ideal line turns with the plasma; that of the real line turns less."""
    place = SEEDS[:, 0] + 1j * SEEDS[:, 1]
    before, now = (np.exp(1j * HEIGHT * pinch_turning(abs(place)**2, t)) for t in (start, time))
    moved = place * np.exp(1j * spin * (time - start)) * (now - before)
    return vectors(moved.real, moved.imag, 0)


def assert_within(found, exact, share):
    assert_near(norm(found - exact) / norm(exact), 0, share)


class Pinch(harness.TestCase):
    def test_it_diffuses_whether_or_not_it_spins(self):
        for spin in 0, 0.7:
            slipped = change(on_mesh(BOX, spinning_pinch, spin=spin))
            assert_near(slip(slipped, 0), 0, 1e-5)
            for time in TIMES[1:]:
                assert_within(slip(slipped, time), exact_pinch_slip(time, spin), 0.01)
        result = output(slipped, 1)
        assert_near(array(result, "FootSlipMagnitude"), norm(array(result, "FootSlip")), 1e-15)
        assert_near(array(result, "ConnectivityChange"), UNCHANGED)

    def test_the_transported_slip_predicts_it(self):
        interval, spin = 1, 0.7
        run = on_mesh(BOX, spinning_pinch, (0, interval / 2, interval), spin=spin)
        found = slip(change(run), interval)
        rates = simple.USlip(Input=run, Resistivity=0.02, Scheme="Fourth Order")
        midway = output(map_from(rates, SEEDS, ComputeTransportedSlip=1), interval / 2)
        across = array(midway, "VSlipTransported")
        b = spinning_pinch(interval / 2)[0](array(midway, "ForwardFoot"))
        along_the_wall = across - b * across[:, 2:] / b[:, 2:]
        spun = (along_the_wall @ (1, 1j, 0)) * np.exp(1j * spin * interval)
        assert_within(found, vectors(spun.real, spun.imag, 0) * interval, 0.01)

    def test_other_grids_and_an_upflow(self):
        bulge = 0.05 * np.sin(2 * BOX[..., [1, 0, 0]] + BOX[..., 2:]) * (1, 1, 0)
        meshes = {"cylinder": cylinder_points(np.linspace(0, 1.5, 41), full_turn(32), HEIGHTS),
                  "curvilinear": BOX + bulge}
        for name, positions in meshes.items():
            with self.subTest(name):
                slipped = change(on_mesh(positions, spinning_pinch, spin=0.7))
                assert_within(slip(slipped, 1), exact_pinch_slip(1, 0.7), 0.03)
                rising = change(on_mesh(positions, spinning_pinch, spin=0.7, upflow=0.5, eta=0))
                assert_near(slip(rising, 1), 0, 2e-3)

    def test_blocks_and_a_later_start(self):
        def halves(time):
            return [rectilinear(x, AXIS, HEIGHTS, **arrays_at(
                spinning_pinch, time, box_points(x, AXIS, HEIGHTS), spin=0.7))
                for x in (AXIS[:30], AXIS[29:])]
        slipped = change(series(TIMES, halves), StartTime=0.5)
        for time in 1, 0:
            assert_within(slip(slipped, time), exact_pinch_slip(time, 0.7, start=0.4), 0.01)

    def test_at_rest_and_in_physical_units(self):
        run = series(TIMES, lambda t: structured(BOX, B=spinning_pinch(t)[0](BOX)))
        self.assert_refused(change(run), "no vector 'V'", "Plasma At Rest", time=1)
        physical = simple.USlip(Input=run, Units="SI", LengthScale=1e6)
        assert_within(slip(change(physical, PlasmaAtRest=1), 1), 1e6 * exact_pinch_slip(1, 0), 0.01)


class IdealMotion(harness.TestCase):
    def test_an_upflow_through_the_walls_gives_no_slip(self):
        """Without the slide along each wall, the slip would be 0.2 t."""
        run = on_small_box(lambda x, z, t: (z - 0.2 * t, 0, 1), lambda x, z: (0.1, 0, 0.2))
        assert_near(slip(change(run, [(0, 0, 0), (-1, 0.3, 0)]), 1), 0, 1e-5)

    def test_a_side_wall_and_a_periodic_side(self):
        run = on_small_box(lambda x, z, t: (1, 0.5, 0.2), lambda x, z: (0.3, 1.5, 0.1))
        assert_near(slip(change(run, [(0.5, 0.8, 0)], PeriodicY=1), 1), 0, 1e-12)

    def test_a_dipole_that_turns_with_its_sphere(self):
        def turning(time):
            axis = (0, -np.sin(0.3 * time), np.cos(0.3 * time))
            return dipole(axis), lambda p: np.cross((0.3, 0, 0), p)
        seeds = on_sphere(1, np.array([0.3, 1.1, 2.0]), np.array([1.5, 0.4, 4]))
        shell = shell_points(np.geomspace(1, 2.5, 25), np.linspace(0, np.pi, 33), full_turn(48))
        assert_near(slip(change(on_mesh(shell, turning, (0, 1)), seeds), 1), 0, 3e-3)
        box = box_points(*[np.linspace(-1.8, 1.8, 40)] * 3)
        inside = change(on_mesh(box, turning, (0, 1)), seeds[1:], InnerRadius=1)
        assert_near(slip(inside, 1), 0, 2e-2)


class Changes(harness.TestCase):
    def test_walls_that_move_are_refused(self):
        run = series(TIMES, lambda t: structured(SMALL * [1, 1, 1 + t], B=0 * SMALL + [0.2, 0, 1]))
        self.assert_refused(change(run, [(0, 0, 0)], PlasmaAtRest=1), "walls move", time=1)

    def test_a_new_start_at_the_step_that_is_loaded(self):
        run = simple.Lare3dReader(FileNames=[str(harness.SAMPLE_DATA / "dome/0000.sdf")],
                                  Mesh="Nodes")
        last = run.TimestepValues[-1]
        changed = change(run, [(0.5, 0.2, 0)], PeriodicX=1, PeriodicY=1)
        slip(changed, last)
        changed.StartTime = last
        assert_near(slip(changed, last), 0, 1e-3)

    def test_lines_open_and_close(self):
        """Lines are the parabolas z = (foot^2 - x^2) / (2 B_x), and close if they stay below 1."""
        run = on_small_box(lambda x, z, t: (1 - 0.75 * t, 0, -x), lambda x, z: (0, 0, 0))
        seeds = [(-0.5, 0, 0), (0.5, 0, 0), (-1, 0, 0), (1, 0, 0), (-1.8, 0, 0)]
        result = output(change(run, seeds), 1)
        assert_near(array(result, "ConnectivityChange"),
                    [UNCHANGED] * 2 + [OPENED] * 2 + [UNCHANGED])
        top = np.sqrt(0.5)
        assert_near(array(result, "FootSlip")[:4],
                    [(0, 0, 0), (0, 0, 0), (-top - 1, 0, 1), (top + 1, 0, 1)], 1e-3)
        assert_near(array(output(change(run, seeds[2:4], StartTime=1), 0), "ConnectivityChange"),
                    CLOSED)

    def test_lost_lines_are_counted_by_cause(self):
        """The arcade sinks through the floor, and drifts along y."""
        run = on_small_box(lambda x, z, t: (1, 0, -x), lambda x, z: (0, 0.5, -0.2))
        result = output(change(run, [(-1, 0, 0), (-0.3, 0, 0), (-1, 0.9, 0), (9, 0, 0)]), 1)
        self.assert_warned("NaN at 3 seeds", "For 1, the line did not", "For 2, the flow took")
        assert_near(array(result, "FootSlip")[0], 0, 1e-3)
        self.assertTrue(np.isnan(array(result, "FootSlip")[1:]).all())
        assert_near(array(result, "ConnectivityChange"), [UNCHANGED] + [UNKNOWN] * 3)

    def test_playing_reads_each_step_once_and_gives_the_bits_of_jumping(self):
        times = [0, 0.2, 0.4, 0.6]
        run = on_small_box(lambda x, z, t: (z * t, 0, 1), lambda x, z: (0.1 * x, 0, 0.1), times)
        read, played = watch(run), change(run, SEEDS[:2])
        frames = [slip(played, time) for time in times]
        self.assertEqual(read, times)
        assert_near(slip(played, times[1]), frames[1])
        assert_near(slip(change(run, SEEDS[:2]), times[3]), frames[3])

    def test_one_snapshot_is_refused(self):
        self.assert_refused(change(simple.USlipAnalyticField(Resolution=[4] * 3)), "one snapshot")


if __name__ == "__main__":
    harness.main()
