"""Refined trees of the wave field, and a check that joining their blocks changes nothing."""
import numpy as np
from numpy import pi
from paraview import simple

import wave_field
from formats import arms
from unstructured import gathered, samples, values_at

TREES = {"Cartesian": [(0, 0, 0), (1, 1, 1)],
         "Spherical Exponential": [(0, pi / 2, -pi), (0.5, -pi / 2, pi)],
         "Cylindrical": [(0, -pi, 0), (1, pi, 1)]}


def write_tree(folder, geometry):
    """Eight roots, and two more levels at the low corner."""
    low, high = TREES[geometry]
    tree = arms.Tree(geometry, low, high, (2, 2, 2), nodes=(5, 5, 5),
                     refine=lambda level, at, _: level < 3 and np.allclose(at, low))
    variables = {"Magnetic Field": wave_field.field}
    return str(arms.write(folder / "flicks.0000001", tree, variables, real="<f8"))


def check_same_away_from_jumps(joined, original, exact=wave_field.sigma):
    """A constant factor in B leaves Sigma as it is. So a factor that depends on the level shows the
    samples whose differences reach another level."""
    on_cells = "B" in original.CellData.keys()
    scaled = simple.Calculator(Input=original, Function="B*Level", ResultArrayName="B",
                               AttributeType="Cell Data" if on_cells else "Point Data")
    places, expected = samples(simple.USlip(Input=original), "Sigma")
    is_away = abs(gathered(simple.USlip(Input=scaled), "Sigma") - expected).max(axis=1) < 1e-9
    assert is_away.mean() > 0.3, is_away.mean()
    found = values_at(places, *samples(simple.USlip(Input=joined), "Sigma"))
    np.testing.assert_allclose(found[is_away], expected[is_away], rtol=0, atol=1e-9)
    if exact:
        errors = [np.linalg.norm(each - exact(places)) for each in (found, expected)]
        np.testing.assert_array_less(errors[0], 1.05 * errors[1])
