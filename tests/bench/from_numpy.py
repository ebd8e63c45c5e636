"""The Python package against the compiled filters, on the same arrays."""
import time

import grid
import lines_and_maps
import numpy as np
import uslip
from harness import point_source
from measure import cost_against, row
from paraview import simple

STORAGE = {"NumPy's order": np.ascontiguousarray, "VTK's order": lambda values: values}


def compare(workload, new_filter, calculate, b, error_of):
    """Each run starts afresh, and the three take turns, so that all meet the same conditions."""
    def compiled():
        proxy = new_filter()
        start = time.perf_counter()
        proxy.GetClientSideObject().Update()
        time_taken = time.perf_counter() - start
        simple.Delete(proxy)
        return time_taken

    def package(values):
        start = time.perf_counter()
        result = calculate(values)
        return time.perf_counter() - start, result

    arrays = [store(b.swapaxes(0, 2)) for store in STORAGE.values()]
    peer, *own = np.min([[compiled(), *(package(values)[0] for values in arrays)]
                         for _ in range(5)], axis=0)
    row(workload, "a new compiled filter's Apply", peer)
    for name, values, time_taken in zip(STORAGE, arrays, own):
        row(workload, f"from arrays in {name}", time_taken, error_of(package(values)[1]),
            **cost_against("the compiled filter", time_taken, peer, 1.2))


def numpy_grid(_):
    box = grid.Box(grid.SIZE)
    producer = box.source()
    compare("numpy_grid", lambda: simple.USlip(Input=producer),
            lambda b: uslip.Field.cartesian(*box.axes, b).slippage(), box.b,
            lambda rates: box.error(rates.sigma.swapaxes(0, 2)))


def numpy_map(_):
    producer, field = lines_and_maps.quadrupole()
    seeds = lines_and_maps.floor_seeds(512)
    points = point_source(seeds)

    def errors(found):
        flat = lines_and_maps.Result(0, found.q.ravel(), found.backward_foot.reshape(-1, 3),
                                     found.forward_foot.reshape(-1, 3))
        return lines_and_maps.describe(lines_and_maps.quadrupole_errors(seeds, flat))

    compare("numpy_map", lambda: simple.USlipFieldLineMap(Input=producer, SeedSource=points),
            lambda b: uslip.Field.cartesian(*lines_and_maps.AXES, b).map(seeds), field, errors)
