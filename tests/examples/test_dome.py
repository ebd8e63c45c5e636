"""The demo and the paper's figures of the sample simulation."""
import re

import numpy as np
from paraview import simple

import harness
from harness import SAMPLE_DATA, array, output, point_source, points
from pictures import pixels, share
from programs import run_example


def slip_by_stream_tracer():
    """The examples' line, traced and summed without our tracer, and scaled by hand to m/s."""
    run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0002.sdf")], FindSeries=0)
    line = output(simple.StreamTracerWithCustomSource(
        Input=simple.USlip(Input=run, PeriodicX=1, PeriodicY=1), Vectors=["POINTS", "B"],
        SeedSource=point_source([-0.6, -0.3, 0.0139]), IntegrationDirection="FORWARD",
        IntegratorType="Runge-Kutta 4", InitialStepLength=0.01, MaximumSteps=100000))
    low = points(line)[:, 2] <= 5 / 7.5
    steps = np.linalg.norm(np.diff(points(line)[low], axis=0), axis=1, keepdims=True)
    sigma = array(line, "Sigma")[low]
    diffusivity, metres_per_second = 0.002, 6902.98  # from lare3d.dat
    return (steps * (sigma[1:] + sigma[:-1]) / 2).sum(axis=0) * diffusivity * metres_per_second


class Dome(harness.TestCase):
    def test_demo(self):
        text = run_example("demo.py", cwd=self.folder)
        printed = [float(word) for word in re.search(r"v_slip = \((.*?)\)", text)[1].split(",")]
        expected = slip_by_stream_tracer()
        np.testing.assert_allclose(printed, expected, atol=0.03 * np.linalg.norm(expected))
        picture = pixels(self.folder / "demo.png")
        self.assertGreater(share(picture, "red"), 0.02, "the lines that slip fast")
        self.assertGreater(share(picture, "green"), 1e-4, "the null")

    def test_figures(self):
        text = run_example("dome_figures.py", "--interval", 500, cwd=self.folder)
        kilometres = float(re.search(r"(\S+) km in dt = 500 s", text)[1])
        metres = 500 * np.linalg.norm(slip_by_stream_tracer())
        self.assertAlmostEqual(1000 * kilometres / metres, 1, delta=0.005)  # two decimals

        rows = np.array_split(pixels(self.folder / "dome-panels.png"), 2)
        rate, squashing, surface, lines = (p for row in rows for p in np.array_split(row, 2, 1))
        self.assertGreater(share(surface, "red"), 0.05)
        self.assertGreater(share(lines, "green"), 1e-4, "the null")
        self.assertGreater(share(rate, "red"), 0.05)
        self.assertGreater(share(squashing, "red"), 0.05, "the closed lines")
        self.assertGreater(share(squashing, "blue"), 0.002, "the open lines beside them")
        for name in ("dome-directions.png", "dome-line.png"):
            self.assertGreater(share(pixels(self.folder / name), "blue"), 0.002)


harness.main()
