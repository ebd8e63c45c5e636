"""Warnings, progress, Ctrl-C, threads, and results that outlive what made them."""
import concurrent.futures
import contextlib
import gc
import io
import os
import signal
import sys
import threading
import time
import weakref

import numpy as np

import fields
import programs
import runner
import uslip
import wave_field
from fields import AXES, box, mesh, sigma_error, tube, vectors

SEEDS = uslip.points(np.linspace(-0.2, 0.2, 40), np.linspace(-0.5, 0.5, 40), 0)


def endless(**options):
    """Follows circles for far longer than any test may last."""
    circles = box(lambda p: vectors(-p[..., 1], p[..., 0], 0))
    circles.map(np.full((2_000_000, 3), 0.3), maximum_length=300, **options)


class Messages(fields.TestCase):
    def test_a_warning_points_to_the_caller(self):
        with self.assert_warns("outside the grid") as caught:
            box(tube).lines([9, 9, 9])
        self.assertEqual(caught.filename, __file__)

    def test_too_large_a_result(self):
        with self.assertRaisesRegex(MemoryError, "The grid"):
            uslip.Field.analytic("wave", resolution=(50000,) * 3)

    def test_progress_rises_to_one(self):
        seen = []
        box(tube).map(SEEDS, progress=seen.append)
        self.assertEqual((seen, seen[0], seen[-1]), (sorted(seen), 0, 1))
        with contextlib.redirect_stderr(io.StringIO()) as printed:
            box(tube).slippage(progress=True)
        self.assertRegex(printed.getvalue(), r"^\r  0%.*\r100%\n$")


class Cancelling(fields.TestCase):
    def test_by_returning_false(self):
        with self.assertRaises(uslip.Cancelled):
            endless(progress=lambda fraction: False)

    def test_by_raising(self):
        with self.assertRaises(ZeroDivisionError):
            endless(progress=lambda fraction: 1 / 0)

    def test_ctrl_c_from_a_thread_that_runs_meanwhile(self):
        """The signal is sent only once this thread is seen inside its call to the core."""
        def interrupt(target):
            while (sys._current_frames()[target].f_locals.get("function")
                   is not uslip._library.core().uslip_filter_run):
                time.sleep(0.05)
            signal.raise_signal(signal.SIGINT)

        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        threading.Thread(target=interrupt, args=[threading.get_ident()], daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            endless()
        self.assert_near(box(tube).map(SEEDS).q, 2 * np.cosh(2.4), 3e-5)


class Threads(fields.TestCase):
    def test_many_share_one_field(self):
        field = box(tube).keeping_tables()
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            for found in pool.map(field.map, SEEDS[:16]):
                self.assert_near(found.q, 2 * np.cosh(2.4), 3e-5)

    def test_their_number(self):
        if not os.path.isdir("/proc/self/task"):
            self.skipTest("threads are counted in /proc")
        script = """if True:
            import os, uslip
            before = len(os.listdir("/proc/self/task"))
            for count in 1, 5:
                uslip.set_threads(count)
                uslip.Field.analytic("wave").slippage().points
                print(len(os.listdir("/proc/self/task")) - before)"""
        self.assertEqual(programs.run(sys.executable, "-c", script).split(), ["0", "4"])
        with self.assert_refuses("-1 threads"):
            uslip.set_threads(-1)


class Lifetimes(fields.TestCase):
    def test_a_view_outlives_its_field_and_its_filter(self):
        plane = box(wave_field.field).slippage(scheme="fourth").sigma[3]
        gc.collect()
        for _ in range(3):
            box(tube).slippage()
        self.assert_small(sigma_error(plane, mesh(*AXES)[3]), 2e-3)

    def test_a_kept_filter_does_not_overwrite_its_last_result(self):
        field = box(tube).keeping_tables()
        first = field.map(SEEDS).forward_foot
        field.map(-SEEDS)
        self.assert_near(first[..., 0], SEEDS[..., 0] * np.exp(1.2), 1e-6)

    def test_memory_is_freed_at_once(self):
        gc.disable()
        self.addCleanup(gc.enable)
        b = wave_field.field(mesh(*AXES))
        rates = uslip.Field.cartesian(*AXES, b).slippage()
        owner = rates.sigma
        while isinstance(owner, np.ndarray):
            owner = owner.base
        watched = [weakref.ref(b), weakref.ref(owner)]
        del b, owner
        self.assertTrue(all(alive() is not None for alive in watched))
        del rates
        self.assertEqual([alive() for alive in watched], [None, None])

    def test_results_may_last_until_the_interpreter_ends(self):
        script = """if True:
            import atexit
            atexit.register(lambda: print(field.b[0, 0, 0].tolist(), len(lines)))
            import uslip
            field = uslip.Field.analytic("linear null").keeping_tables()
            lines = field.lines([0.5, 0.5, 0.5])"""
        self.assertEqual(programs.run(sys.executable, "-c", script), "[-1.0, -1.0, 2.0] 1\n")


runner.main()
