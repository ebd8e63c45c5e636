"""Draws the slippage that a simulation's resistivity predicts beside the slippage that it had."""
import argparse
from pathlib import Path

from paraview import simple as pv

import common
from common import Proxy

PERIODIC = dict(PeriodicX=1, PeriodicY=1, PeriodicZ=1)
PANEL = (560, 620)


def field_number(source: Proxy, name: str) -> float:
    return source.FieldData[name].GetRange()[0]


def draw_panel(section: Proxy, array: str, title: str, highest: float) -> Proxy:
    view = common.new_view(*PANEL)
    common.colour_map(array, 0, highest)
    common.show_flat(section, view, array)
    common.caption(view, title)
    common.legend(view, array, "Slippage rate (code units)", (0.2, 0.02), length=0.6)
    west, east, south, north, height, _ = section.GetDataInformation().GetBounds()
    x, y = (west + east) / 2, (south + north) / 2 - 0.03 * (north - south)
    common.look(view, (x, y, height + 10), (x, y, height), (0, 1, 0), 0.65 * (north - south))
    return view


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("measured-rate.png"))
    options = parser.parse_args()
    common.load_plugin()

    run = pv.Lare3dReader(FileNames=[str(common.SAMPLE_DATA / "flow/0003.sdf")])
    time = run.TimestepValues[1]
    scene = pv.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = time
    run.UpdatePipeline(time)
    true = field_number(run, "EtaBackground")
    resistive = pv.USlip(Input=run, Scheme="Fourth Order", Resistivity=true, **PERIODIC)
    measured = pv.USlipMeasuredSlippage(Input=resistive)
    measured.UpdatePipeline(time)
    fitted, residual = (field_number(measured, n) for n in ("FittedResistivity", "FitResidual"))
    print(f"Fitted resistivity {fitted:.4f} (the run had {true:g}), residual {residual:.2f}")

    section = pv.Slice(Input=measured)
    section.SliceType.Normal = [0, 0, 1]
    section.UpdatePipeline(time)
    highest = section.PointData["SigmaMeasuredMagnitude"].GetRange()[1]
    views = [draw_panel(section, "SigmaMagnitude", f"From the resistivity, {true:g}", highest),
             draw_panel(section, "SigmaMeasuredMagnitude",
                        f"Measured: fits {fitted:.4f}, residual {residual:.2f}", highest)]
    layout = pv.CreateLayout()
    layout.SplitHorizontal(0, 0.5)
    for cell, view in enumerate(views, 1):
        layout.AssignView(cell, view)
    layout.SetSize(2 * PANEL[0], PANEL[1])
    common.save(layout, options.output)


if __name__ == "__main__":
    main()
