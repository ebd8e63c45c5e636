"""Computes the slippage in every snapshot of a run. Writes the fields, a table of v_slip for each
seed, and pictures or an animation. Run with pvpython, or with pvbatch under mpirun."""
import argparse
import itertools
import sys
from pathlib import Path
from typing import Optional

import numpy as np
from paraview import servermanager
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import vtkDataObjectTypes

import common
from common import Array, Proxy
from seed_file import read_seeds

# The first match counts. For any other name, ParaView chooses the reader from the file's contents.
READERS = {"*.sdf": "Lare3dReader", "*.nc": "DUMFRICReader", "flicks.*": "ARMSReader",
           "bfield.*": "ARMSReader", "Bout.bin": "CubeReader", "*.bin": "UFiTReader",
           "*.fit*.?z": "MagnetogramReader"}
SCHEMES = {"second": "Second Order", "fourth": "Fourth Order", "published": "Published"}
UNITS = {"scaled": "Scaled", "si": "SI", "cgs": "CGS (EMU)"}
GRID_SUFFIXES = {"vtkImageData": "vti", "vtkRectilinearGrid": "vtr", "vtkStructuredGrid": "vts"}
COMPOSITE_SUFFIXES = {"vtkPartitionedDataSet": "vtpd", "vtkPartitionedDataSetCollection": "vtpc",
                      "vtkOverlappingAMR": "vthb"}
VECTOR_COLUMNS = ("Points", "VSlip", "VSlipAlpha", "BackwardFoot", "ForwardFoot")
SCALAR_COLUMNS = ("Length", "Connectivity", "BackwardEnd", "ForwardEnd")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE",
        help="any one snapshot of a simulation, a magnetogram, or the files of a series")
    add("--output", type=Path, default=Path("slippage"), help="folder (default: %(default)s)")
    add("--periodic", nargs="+", choices=["x", "y", "z"], default=[], help="the periodic axes")
    add("--scheme", choices=SCHEMES, default="second", help="(default: %(default)s)")
    add("--units", choices=UNITS, default="scaled", help="(default: %(default)s)")
    add("--length-scale", type=float, default=1, help="metres or centimetres per grid unit")
    add("--field-scale", type=float, default=1, help="tesla or gauss per stored unit")
    add("--resistivity", type=float, default=1, help="in code units, ohm m or abohm cm")
    add("--seeds", type=Path,
        help="a text or CSV file of x, y and z (default: a lattice that fills the grid)")
    add("--isosurface", type=float,
        help="the rate to draw (default: that exceeded along 5%% of the last snapshot's lines)")
    add("--pictures", choices=["frames", "animation", "none"], default="frames",
        help="(default: %(default)s)")
    add("--no-fields", action="store_true", help="leave out the grids, which are large")
    options = parser.parse_args()
    for path in [*options.files, options.seeds]:
        if path and not path.is_file():
            parser.error(f"there is no file {path}")
    try:
        options.positions = read_seeds(options.seeds) if options.seeds else None
    except (OSError, ValueError) as error:
        parser.error(f"{options.seeds}: {error}")
    return options


def open_run(files: list[Path]) -> Proxy:
    names = [str(path) for path in files]
    reader = next((name for pattern, name in READERS.items() if files[0].match(pattern)), None)
    run = getattr(pv, reader)(FileNames=names) if reader else pv.OpenDataFile(names)
    return pv.USlipPFSS(Input=run) if run.GetXMLName() == "MagnetogramReader" else run


def computes(slip: Proxy, time: float) -> bool:
    """If it does not, the reader or the filter has said why."""
    slip.UpdatePipeline(time)
    return slip.GetDataInformation().GetNumberOfPoints() > 0


def lattice_inside(grid: Proxy) -> Array:
    """Six seeds each way across the bounding box, less those that miss the grid."""
    bounds = np.reshape(grid.GetDataInformation().GetBounds(), (3, 2))
    axes = [np.unique(np.linspace(low, high, 13)[1::2]) for low, high in bounds]
    lattice = common.point_source(list(itertools.product(*axes)))
    probed = common.fetch(pv.ResampleWithDataset(SourceDataArrays=grid, DestinationMesh=lattice))
    return probed["Points"][probed["vtkValidPointMask"].astype(bool)]


def write_fields(slip: Proxy, stem: Path, time: float) -> None:
    information = slip.GetDataInformation()
    if information.DataInformation.IsCompositeDataSet():
        kind = information.DataInformation.GetCompositeDataSetType()
        suffix = COMPOSITE_SUFFIXES.get(vtkDataObjectTypes.GetClassNameFromTypeId(kind), "vtm")
    else:
        in_pieces = servermanager.ActiveConnection.GetNumberOfDataPartitions() > 1
        suffix = "p" * in_pieces + GRID_SUFFIXES[information.GetDataSetTypeAsString()]
    # With a recent Expat, ParaView 5.11 cannot read its own default mode.
    writer = pv.CreateWriter(f"{stem}.{suffix}", slip, DataMode="Binary")
    writer.UpdatePipeline(time)
    pv.Delete(writer)


def table_header() -> str:
    vectors = [f"{name}_{axis}" for name in ("Seed", *VECTOR_COLUMNS[1:]) for axis in "xyz"]
    return ",".join(["Time", "Seed", *vectors, *SCALAR_COLUMNS])


def table_rows(line_map: Proxy, time: float) -> Array:
    arrays = common.fetch(line_map, time)
    seeds = np.arange(len(arrays["Points"]))
    return np.column_stack([np.full(len(seeds), time), seeds,
                            *(arrays[name] for name in VECTOR_COLUMNS + SCALAR_COLUMNS)])


def make_view(slip: Proxy, seeds: Proxy, level: Optional[float], last_time: float) -> Proxy:
    """One colour scale and one camera serve every snapshot."""
    lines = pv.USlipFieldLinesWithCustomSource(Input=slip, SeedSource=seeds)
    rates = common.fetch(lines, last_time)["SigmaMagnitude"]
    level = level or float(np.nanpercentile(rates, 95)) or 1.0
    common.colour_map("SigmaMagnitude", level / 1000, level * 10, log=True)
    view = common.new_view(1000, 800)
    view.ViewTime = last_time
    surface = pv.Contour(Input=slip, ContourBy=["POINTS", "SigmaMagnitude"], Isosurfaces=[level],
                         ComputeScalars=1)
    common.show(surface, view, "SigmaMagnitude")
    common.show_flat(lines, view, "SigmaMagnitude", LineWidth=1.5)
    common.legend(view, "SigmaMagnitude", "Slippage rate", (0.3, 0.03), length=0.4)
    pv.Show(pv.AnnotateTimeFilter(Input=slip), view, Color=common.rgb(common.INK))
    common.look(view, position=(1, -3, 1.2), target=(0, 0, 0))
    view.ResetCamera(*slip.GetDataInformation().GetBounds())
    return view


def main() -> None:
    options = parse_arguments()
    common.load_plugin()
    slip = pv.USlip(
        Input=open_run(options.files), Scheme=SCHEMES[options.scheme], Units=UNITS[options.units],
        LengthScale=options.length_scale, FieldScale=options.field_scale,
        Resistivity=options.resistivity,
        **{f"Periodic{axis.upper()}": 1 for axis in options.periodic})
    scene = pv.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    times = np.ravel(scene.TimeKeeper.TimestepValues[:]).tolist() or [0.0]
    last = next((time for time in reversed(times) if computes(slip, time)), None)
    if last is None:
        sys.exit(f"No slippage could be computed from {options.files[0]}.")

    positions = options.positions or lattice_inside(slip)
    if len(positions) == 0:
        sys.exit("The lattice of seeds misses the grid. Give --seeds a file of points inside it.")
    seeds = common.point_source(positions)
    line_map = pv.USlipFieldLineMap(Input=slip, SeedSource=seeds, ComputeSquashingFactor=0,
                                    ComputeTwist=0, ComputeVoltage=0)
    if options.pictures != "none":
        view = make_view(slip, seeds, options.isosurface, last)

    options.output.mkdir(parents=True, exist_ok=True)
    failures = 0
    with open(options.output / "v_slip.csv", "w") as table:
        print(table_header(), file=table)
        for step, time in enumerate(times):
            print(f"Snapshot {step + 1} of {len(times)}, t = {time:g}", flush=True)
            if not computes(slip, time):
                failures += 1
                continue
            np.savetxt(table, table_rows(line_map, time), fmt="%.17g", delimiter=",")
            if not options.no_fields:
                write_fields(slip, options.output / f"fields_{step:04}", time)
            if options.pictures == "frames":
                view.ViewTime = time
                pv.SaveScreenshot(str(options.output / f"picture_{step:04}.png"), view)
    if options.pictures == "animation":
        pv.SaveAnimation(str(options.output / "slippage.ogv"), view, FrameRate=5)
    print(f"Wrote {options.output}")
    if failures:
        sys.exit(f"{failures} of {len(times)} snapshots could not be used.")


if __name__ == "__main__":
    main()
