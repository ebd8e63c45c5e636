"""The examples that start from a magnetogram and from the dome's flow."""
import re
import runpy

import numpy as np

import harness
import programs

generator = runpy.run_path(harness.SAMPLE_DATA / "magnetogram/generate.py")


def numbers(pattern, text):
    return [float(number) for number in re.findall(pattern, text)]


class Examples(programs.InFolder):
    def coronal_holes(self, *arguments):
        text = programs.run_example("coronal_holes.py", "--rows", 48, *arguments, cwd=self.folder)
        self.assertGreater((self.folder / "coronal-holes.png").stat().st_size, 50000)
        return numbers(r"cover (.*)%", text)[0], numbers(r"Open flux: (\S+)", text)[0]

    def test_a_dipoles_holes_end_at_the_last_closed_line(self):
        br = np.repeat(np.linspace(-1, 1, 181)[1:, None] - 1 / 180, 8, axis=1)
        br += 1e-3 * np.cos(np.arange(8) * np.pi / 4 + 0.3)  # or seeds would lie on the null line
        (self.folder / "dipole.fits").write_bytes(
            generator["fits_image"](br, CTYPE2="Sine Latitude", LONG0=0))
        cover, flux = self.coronal_holes("dipole.fits")
        self.assertAlmostEqual(cover, 100 * (1 - np.cos(np.radians(49.684458))), delta=0.1)
        self.assertAlmostEqual(flux, 3.653015, delta=0.02)

    def test_the_sample_map(self):
        self.assertTrue(0 < self.coronal_holes()[0] < 50)

    def test_lines_start_with_no_slip_and_cross_the_dome(self):
        text = programs.run_example("slipping_lines.py", "--frames", 2, cwd=self.folder)
        first, last = numbers(r"up to (\S+)", text)
        self.assertEqual(first, 0)
        self.assertGreater(last, 0.5)
        self.assertEqual(len(list(self.folder.glob("slipping-lines/frame*.png"))), 2)


if __name__ == "__main__":
    harness.main()
