"""The potential-field model of the sample map, and its nulls, against a Q map on that model."""
import numpy as np
from paraview import simple

import measure
import tracing
from harness import SAMPLE_DATA, array, attach, output, source, structured


def dipole_open_flux_error():
    corners = tracing.shell_points([1], np.arccos(np.linspace(1, -1, 181)),
                                   np.linspace(0, 2 * np.pi, 361))
    br = (corners[1:, 1:, :, 2] + corners[1:, :-1, :, 2]) / 2
    model = simple.USlipPFSS(Input=source(attach(structured(corners), on_cells=True, Br=br)))
    return abs(array(output(model), "OpenFlux")[0] / 3.653015 - 1)


def sample_model():
    reader = simple.MagnetogramReader(FileNames=[str(SAMPLE_DATA / "magnetogram/synoptic.fits")])
    return simple.USlipPFSS(Input=reader)


def time_apply(proxy, repeats=5):
    output(proxy)
    return measure.best(lambda: measure.apply(proxy), repeats)


def time_map(model):
    seeds = tracing.shell_points([1], (np.arange(360) + 0.5) * np.pi / 360, tracing.full_turn(720))
    q_map = tracing.map_from(model, seeds, ComputeTwist=0, ComputeVoltage=0, ComputeSlip=0)
    return time_apply(q_map, 3)


def pfss(_):
    model = sample_model()
    model_time = time_apply(model)
    measure.row("pfss", "60x180x360 cells; error in a dipole's open flux", model_time,
                dipole_open_flux_error(),
                **measure.cost_against("a 360x720 Q map on it", model_time, time_map(model), 1))


def nulls(_):
    model = sample_model()
    search = simple.USlipNullPoints(Input=model)
    search_time = time_apply(search)
    measure.row("nulls", f"{output(search).GetNumberOfPoints()} nulls in the field of pfss",
                search_time,
                **measure.cost_against("a 360x720 Q map on it", search_time, time_map(model), 0.2))
