"""What cibuildwheel asks of each wheel, on any system: it reads a file, and it traces a line."""
import math
from pathlib import Path

import uslip

DOME = Path(__file__).resolve().parents[2] / "sample_data/dome/0002.sdf"

assert uslip.read(DOME, periodic="xy").slippage().sigma.shape == (56, 48, 40, 3)
tube = uslip.Field.analytic("hyperbolic tube", resolution=(9, 9, 9))
assert abs(tube.map([0, 0, 0]).q - 2 * math.cosh(4)) < 0.03
