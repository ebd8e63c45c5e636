"""The false slippage of a potential field on DUMFRIC's usual mesh, with each of the two curls."""
import tempfile
from pathlib import Path

import measure
import numpy as np
from formats.dumfric import Mesh, buried_charges
from harness import array, output
from paraview import simple


def staggered(_):
    mesh = Mesh(60, 180, 360)
    with tempfile.TemporaryDirectory() as folder:
        path = mesh.write(Path(folder) / "b.nc", mesh.gradient_on_faces(buried_charges))
        reader = simple.DUMFRICReader(FileNames=[str(path)])
        measure.row("staggered", "read", measure.seconds(reader.UpdatePipeline))
        for curl in "None", "StaggeredCurlB":
            result = output(simple.USlip(Input=reader, SuppliedCurlB=["POINTS", curl]))
            levels = np.percentile(array(result, "SigmaMagnitude"), [50, 99, 100])
            measure.row("staggered", f"SuppliedCurlB: {curl}", comparison=(
                "Sigma: median {:.2g}, 99th percentile {:.2g}, largest {:.2g}".format(*levels)))
