"""The examples that compare USlip with exact solutions."""
import re

import harness
from pictures import pixels, share
from programs import run_example


class Exact(harness.TestCase):
    def test_from_numpy(self):
        text = run_example("from_numpy.py", cwd=self.folder)
        self.assertIn("(81, 91, 6, 3)", text)
        largest, error = re.search(r"component (\S+), largest error (\S+)", text).groups()
        # 4 r / (1 + r^2)^2.5 is largest at r = 1/2.
        self.assertAlmostEqual(float(largest), 2 / 1.25**2.5, delta=1e-3)
        self.assertLess(float(error), 1e-3)

    def test_validation(self):
        text = run_example("validation.py", "--finest", 32, cwd=self.folder)
        for scheme, order in (("Second Order", 2), ("Fourth Order", 4)):
            observed = re.findall(rf"(?m)\| {scheme} \|.* (\S+) \|$", text)
            self.assertEqual(len(observed), 3)
            self.assertGreaterEqual(min(map(float, observed)), order - 0.3)
        errors = re.findall(r"largest error (\S+) of the peak", text)
        self.assertEqual(len(errors), 6)
        self.assertLess(max(map(float, errors)), 0.01)
        for name in ("convergence.png", "z-pinch-profiles.png", "z-pinch.png"):
            self.assertGreater(share(pixels(self.folder / name), "blue"), 0.002)


harness.main()
