"""A script that has used USlip, and then uses it again in forked workers."""
import multiprocessing
import os

from numpy.testing import assert_array_equal
from paraview import simple

import harness
from harness import array, output, point_source


def rates_and_map():
    slip = simple.USlip(Input=simple.USlipAnalyticField(Field="Gold-Hoyle", Resolution=[48] * 3))
    seeds = point_source([[0.01 * n, 0.2, 1] for n in range(100)])
    lines = simple.USlipFieldLineMap(Input=slip, SeedSource=seeds)
    return array(output(slip), "Sigma"), array(output(lines), "Length")


class Fork(harness.TestCase):
    def test_a_forked_worker_gives_the_same_result(self):
        if os.environ.get("OMP_NUM_THREADS") == "1":
            self.skipTest("the parent would start no threads")
        in_parent = rates_and_map()
        with multiprocessing.get_context("fork").Pool(1) as workers:
            in_child = workers.apply_async(rates_and_map).get(timeout=60)
        for ours, theirs in zip(in_parent, in_child):
            assert_array_equal(ours, theirs)


if __name__ == "__main__":
    harness.main()
