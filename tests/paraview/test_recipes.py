"""The recipes of docs/codes.md, run on each code's own files and compared with NumPy."""
import os
import re

import h5py
import numpy as np
from numpy.testing import assert_allclose
from paraview import simple

import harness
from formats import space
from harness import array, output, points, third_party
from programs import SOURCE
from test_prepare_field import (curl_of_cartesian_components, interior_difference, middles,
                                numpy_sigma, unit_vectors)

RECIPES = re.findall(r"(?ms)^```python\n(.*?)^```", (SOURCE / "docs/codes.md").read_text())
FILES = dict(athena="athena/cartesian/Blast.out1.00001.athdf",
             spherical_athena="athena/spherical/Blast.out1.00000.athdf",
             pluto="vtk/pluto_3d.0000.vtk", idefix="vtk/idefix_spherical_mhd.0010.vtk",
             openggcm="openggcm/sample_xdmf.3d.001200.xdmf")


def recipes_for(code):
    return [recipe for recipe in RECIPES if os.path.basename(FILES[code]) in recipe]


def leaves(data):
    if not data.IsA("vtkMultiBlockDataSet"):
        return [data]
    return [leaf for n in range(data.GetNumberOfBlocks()) for leaf in leaves(data.GetBlock(n))]


def components(grid, names, axes):
    shape = [len(axis) for axis in axes[::-1]]
    return np.stack([array(grid, name).reshape(shape) for name in names.split()], -1).astype(float)


def cell_centres_of_box(grid):
    return middles([np.unique(column) for column in points(grid).T])


def misfit(grid, geometry, centres, own):
    """Of Sigma in a block's interior, given B in the geometry's own components."""
    coordinates = space.lattice(*centres)
    r, theta = coordinates[..., 0], coordinates[..., 1]
    if geometry == "Spherical":
        scales, units = (np.ones_like(r), r, r * np.sin(theta)), unit_vectors(geometry, centres)
    else:
        scales, units = np.ones((3, *r.shape)), np.eye(3)
    b = space.to_cartesian(geometry, coordinates, own)
    expected = numpy_sigma(b, curl_of_cartesian_components(centres, scales, units))
    return interior_difference(array(grid, "Sigma"), expected)


class Recipes(harness.TestCase):
    def run_recipe(self, code):
        """The blocks of its result."""
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(third_party(FILES[code]).parent)
        (recipe,) = recipes_for(code)
        names = dict(vars(simple))
        exec(recipe, names)
        return leaves(output(names["slip"]))

    def test_no_recipe_is_left_out(self):
        self.assertCountEqual([recipe for code in FILES for recipe in recipes_for(code)], RECIPES)

    def assert_athena_agrees(self, code, geometry, tolerance):
        blocks = self.run_recipe(code)
        with h5py.File(third_party(FILES[code])) as file:
            self.assertEqual(len(blocks), file.attrs["NumMeshBlocks"])
            for n, block in enumerate(blocks):
                centres = middles([file[f"x{axis}f"][n].astype(float) for axis in (1, 2, 3)])
                own = np.moveaxis(file["B"][:, n], 0, -1).astype(float)
                self.assertLess(misfit(block, geometry, centres, own), tolerance)

    def test_athena(self):
        self.assert_athena_agrees("athena", "Cartesian", 2e-7)

    def test_spherical_athena(self):
        """NumPy's scale factors are exact, and ours differ by the square of a cell's angle."""
        self.assert_athena_agrees("spherical_athena", "Spherical", 1e-2)

    def test_pluto(self):
        (grid,) = self.run_recipe("pluto")
        centres = cell_centres_of_box(grid)
        own = components(grid, "Bx1 Bx2 Bx3", centres)
        self.assertLess(misfit(grid, "Cartesian", centres, own), 2e-7)

    def test_idefix(self):
        (grid,) = self.run_recipe("idefix")
        centres = middles([np.geomspace(1, 2, 17), np.pi / 2 + np.linspace(-0.3, 0.3, 65),
                           np.linspace(0, 2 * np.pi, 65)])
        own = components(grid, "BX1 BX2 BX3", centres)
        self.assertLess(misfit(grid, "Spherical", centres, own), 3e-3)

    def test_openggcm_gives_the_codes_own_current(self):
        (grid,) = self.run_recipe("openggcm")
        centres = cell_centres_of_box(grid)
        outside = np.linalg.norm(space.lattice(*centres), axis=-1) > 8
        theirs = 1e-6 * components(grid, "jx jy jz", centres)[outside]
        ours = array(grid, "CurrentDensity")[outside.ravel()]
        # The code's current is smoother than the curl of its B, so its thin sheets are weaker.
        assert_allclose((ours * theirs).sum() / (theirs ** 2).sum(), 1, atol=0.15)
        self.assertGreater(np.corrcoef(ours.ravel(), theirs.ravel())[0, 1], 0.99)


if __name__ == "__main__":
    harness.main()
