"""The picture of the resistive rate beside the measured one."""
import re

import numpy as np

import harness
from pictures import pixels, share
from programs import run_example


class MeasuredRate(harness.TestCase):
    def test_the_two_panels_are_alike_and_the_resistivity_is_found(self):
        text = run_example("measured_rate.py", cwd=self.folder)
        self.assertAlmostEqual(float(re.search(r"resistivity (\S+)", text)[1]), 0.02, delta=0.001)
        left, right = np.array_split(pixels(self.folder / "measured-rate.png"), 2, 1)
        for panel in left, right:
            self.assertGreater(share(panel, "red"), 0.05)
            self.assertGreater(share(panel, "blue"), 0.05)
        middle = np.s_[150:500, 100:450, 0]
        self.assertGreater(np.corrcoef(left[middle].ravel(), right[middle].ravel())[0, 1], 0.8)


harness.main()
