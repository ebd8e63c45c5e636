"""Writes small/: a tiny file of every kind that the readers take, to be cut, corrupted and fuzzed.

Run it with tests/paraview on PYTHONPATH.
"""
from pathlib import Path

import numpy as np

from formats import amrvac, arms, cubes, dumfric, psi, sdf, space, ufit
from formats.space import linear_field

SMALL = Path(__file__).parent / "small"
AXES = [np.linspace(1, 2, 3), np.linspace(3, 1, 3), np.linspace(0, 2 * np.pi, 3)]
CUBE = cubes.sample((5, 4, 3))


def folder(name):
    (SMALL / name).mkdir(parents=True, exist_ok=True)
    return SMALL / name


def write_lare3d(to):
    arrays = dict(sdf.staggered(AXES, linear_field), eta=np.ones((2, 2, 2)))
    sdf.write(to / "0001.sdf", AXES, arrays, 1.5)
    sdf.write(to / "0002.sdf", AXES, arrays, 2.5, ">")
    sdf.write(to / "plane.sdf", AXES[:2], {name: values[0] for name, values in arrays.items()})
    (to / "lare3d.dat").write_text(" Lare3D\n\n eta_background =    2.0E-003\n"
                                   " normalising L =    7500000.00\n normalising speed = 6902.5\n")


def write_dumfric(to):
    mesh = dumfric.Mesh(2, 3, 4)
    mesh.write(to / "faces.nc", mesh.on_faces(linear_field), "2012Dec15_1200")
    mesh.write(to / "nodes.nc", mesh.on_nodes(linear_field))
    mesh.write(to / "edges.nc", mesh.on_edges(linear_field))


def write_ufit(to):
    ufit.write_field(to / "plain.bin", "Spherical", AXES, [linear_field])
    ufit.write_field(to / "appended.bin", "Spherical", AXES, [linear_field] * 4, ">")
    grids = [[a if c == i else space.midway(a) for i, a in enumerate(AXES)] for c in range(3)]
    ufit.write_separate_grids(to / "separate.bin", "Spherical", grids, linear_field)


def write_seeds(to):
    for kind, counts, values in [(0, [2], [[1, 0.5, -0.25], [2, 1.5, 3]]),
                                 (1, [2, 2, 2], [[1, 2], [0.5, 1.5], [-1, 1]]),
                                 (2, [3, 1, 2], [[1, 2], [0.5, 1.5], [-1, 1]])]:
        ufit.write_seeds(to / f"binary{kind}.inp", kind, counts, values)
        lines = [f"Input type: {kind}", *counts, *(", ".join(map(str, row)) for row in values)]
        (to / f"text{kind}.inp").write_text("".join(f"{line}\n" for line in lines))


def write_arms(to):
    tree = arms.Tree("Spherical Exponential", (0, 1, -np.pi), (1, -1, np.pi), (1, 1, 2),
                     lambda level, low, high: level == 1 and low[2] < 0, nodes=(2, 2, 3))
    arms.write(to / "bfield.0000001", tree, {"Magnetic Field": linear_field}, real="<f8")
    arms.write(to / "flicks.0000001", tree,
               {"Mass Density": lambda x: x[..., 0], "Magnetic Field": linear_field})


def write_amrvac(to):
    variables = {"rho": lambda x: 9 + x[..., 0], "m": np.negative, "b": linear_field}
    for step, geometry in enumerate(["Cartesian_3D", "spherical_2.5D"]):
        axes = slice(3 - step)
        tree = amrvac.Tree(geometry, (1, 0, 0)[axes], (2, 1, 1)[axes], (2, 1, 1)[axes],
                           (2, 2, 2)[axes], lambda leaf: leaf.level == 1 and leaf.index[0] == 0)
        amrvac.write(to / f"data000{step}.dat", tree, variables, time=step, ghosts=step,
                     staggered=step > 0)
    (to / "amrvac.par").write_text(
        "&filelist base_filename='out/data' / ! A comment\n&meshlist\n  stretch_dim=1*'symm', 'uni'"
        "\n  qstretch_baselevel(1:2)=1.2d0 1.1\n  nstretchedblocks_baselevel(1)=2\n/\n"
        "&mhd_list B0field=.false., has_equi_rho0=F /\n")


def write_idl(to):
    axes = {name: np.arange(size, dtype="f4") for name, size in zip("XYZ", CUBE.shape)}
    cubes.write_idl(to / "plain.sav", {"INFO": "A field", **cubes.components(CUBE), **axes})
    cubes.write_idl(to / "compressed.sav", {"B": CUBE.astype("f4")}, compressed=True, large=True)


def write_numpy(to):
    np.save(to / "b.npy", CUBE.astype("f4", order="C"))


def write_wiegelmann(to):
    cubes.write_wiegelmann(to, CUBE)


def write_psi(to):
    mesh = psi.Mesh("POT3D", (2, 3, 4))
    mesh.write_vector(to, linear_field, "b{}002.h5", real="f4")
    psi.write(to / "map.h5", mesh.main[1:], np.ones((5, 4)), real="f4")


for write in (write_lare3d, write_dumfric, write_ufit, write_seeds, write_arms, write_amrvac,
              write_idl, write_numpy, write_wiegelmann, write_psi):
    write(folder(write.__name__.split("_")[1]))
