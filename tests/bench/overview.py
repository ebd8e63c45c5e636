"""The overview, against the two steps that it must at least repeat."""
from grid import SIZE, Box
from lines_and_maps import first_apply
from measure import cost_against, row
from paraview import simple


def overview(options):
    field = Box(SIZE).source()
    apply, slip = first_apply(lambda: simple.USlip(Input=field))
    floor = simple.USlipSeeds(Input=field, Resolution=512)
    floor.UpdatePipeline()
    mapping, q = first_apply(lambda: simple.USlipFieldLineMap(Input=slip, SeedSource=floor))
    simple.Delete(q)
    row("overview", "USlip, first Apply", apply)
    row("overview", "a 512 x 512 map, first Apply", mapping)
    for case, data in (("on USlip's output", slip), ("on the bare field", field)):
        time_taken, proxy = first_apply(lambda: simple.USlipOverview(Input=data))
        simple.Delete(proxy)
        row("overview", case, time_taken,
            **cost_against("those two", time_taken, apply + mapping, 3))
