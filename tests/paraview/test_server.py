"""A client connected to a pvserver on this computer gets what it would compute by itself."""
import contextlib
import re
import subprocess

import numpy as np
from paraview import servermanager, simple

import harness
from harness import SAMPLE_DATA, array, points
from programs import CACHE, background, environment, on_ranks, run

PVSERVER = [CACHE["USLIP_PVSERVER"], "--dr", "--server-port=0", "--force-offscreen-rendering"]
if "--bind-address" in run(PVSERVER[0], "--help"):  # since ParaView 5.12
    PVSERVER.append("--bind-address=127.0.0.1")


@contextlib.contextmanager
def connected(launcher):
    with background(*launcher, *PVSERVER, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL,
                    env=environment(DISPLAY=None)) as server:
        greeting = next(line for line in server.stdout if line.startswith("Accepting"))
        simple.Connect("127.0.0.1", int(re.search(r":(\d+)$", greeting)[1]))
        try:
            yield
        finally:
            simple.Connect()
        if server.wait(timeout=60) != 0:
            raise AssertionError("The server did not end cleanly")


def fetch(proxy, time):
    proxy.UpdatePipeline(time)
    return servermanager.Fetch(proxy)


def analyse_the_dome():
    """Results by name, in an order that does not depend on which rank made them."""
    snapshots = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0002.sdf")])
    slip = simple.USlip(Input=snapshots, PeriodicX=1, PeriodicY=1)
    lines = simple.USlipFieldLines(Input=slip, SeedType="Line")
    harness.configure(lines.SeedType, Point1=[-0.9, 0.1, 0.2], Point2=[0.9, 0.2, 0.2],
                      Resolution=10)
    seeds = simple.PolyPointSource(Points=[-0.8, 0.1, 0.1, 0.4, 0.2, 0.1, 0.1, 0.1, 1])
    line_map = simple.USlipFieldLineMap(Input=slip, SeedSource=seeds)
    results = {"times": snapshots.TimestepValues[:]}
    for time in results["times"][1:]:
        traced, mapped = fetch(lines, time), fetch(line_map, time)
        order = np.argsort(array(traced, "SeedIds"))
        results.update({
            (time, "largest rate"): slip.PointData["SigmaMagnitude"].GetRange()[1],
            (time, "lengths"): array(traced, "Length")[order],
            (time, "Q"): array(mapped, "Q"),
            (time, "slip"): array(mapped, "VSlip"),
            (time, "null"): points(fetch(simple.USlipNullPoints(Input=slip), time))})
    return results


class Server(harness.TestCase):
    def assert_serves(self, launcher, ranks):
        expected = analyse_the_dome()
        with connected(launcher):
            self.assertTrue(servermanager.ActiveConnection.IsRemote())
            self.assertEqual(servermanager.ActiveConnection.GetNumberOfDataPartitions(), ranks)
            served = analyse_the_dome()
        self.assertEqual(served.keys(), expected.keys())
        for name, values in expected.items():
            np.testing.assert_allclose(served[name], values, rtol=3e-6, atol=1e-6, err_msg=name)

    def test_one_rank(self):
        self.assert_serves([], 1)

    def test_two_ranks(self):
        self.assert_serves(on_ranks(2), 2)


harness.main()
