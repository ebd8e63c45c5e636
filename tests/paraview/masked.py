"""Grids whose marked samples hold nonsense, for the tests of masks."""
import numpy as np
import wave_field
from harness import attach, box_points, rectilinear

DUPLICATE, HIDDEN_POINT, REFINED_CELL, HIDDEN_CELL = 1, 2, 8, 32


def centres(nodes):
    return (nodes[1:] + nodes[:-1]) / 2


def places(axes, on_cells):
    return box_points(*(map(centres, axes) if on_cells else axes))


def marked(grid, where, bits, on_cells=False):
    return attach(grid, on_cells, vtkGhostType=(where * bits).astype(np.uint8))


def grid_with(axes, on_cells, spoiled=False, field=wave_field.field, nonsense=0.0):
    b = field(places(axes, on_cells))
    b[spoiled] = nonsense
    return attach(rectilinear(*axes), on_cells, B=b)


def with_ghosts(low, high, spacing, layers, on_cells, field=wave_field.field):
    """A block from `low` to `high`, with ghost layers of zeros on all six faces."""
    axes = [a + spacing * np.arange(-layers, round((b - a) / spacing) + layers + 1)
            for a, b in zip(low, high)]
    outside = [((p < np.array(low) - 1e-9) | (p > np.array(high) + 1e-9)).any(-1)
               for p in (places(axes, False), places(axes, True))]
    grid = grid_with(axes, on_cells, outside[on_cells], field)
    return marked(marked(grid, outside[0], DUPLICATE), outside[1], DUPLICATE, True)
