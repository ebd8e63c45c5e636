"""Steps that put a vector's components out of step with its mesh, or lose the vector."""
import numpy as np
from paraview import simple

import harness
from evolving import ETA, arrays_at, drifting_waves
from harness import array, box_points, output, source, structured
from series import series
from tracing import force_free, shell_points

R, THETA, PHI = np.linspace(1, 2, 5), np.linspace(0, np.pi, 9), np.linspace(0, 2 * np.pi, 13)
SHELL = shell_points(R, THETA, PHI)
BOX = box_points(*[np.linspace(0, 1, 12)] * 3)
CURE = "Apply Prepare Field first"


def turned(data, all_vectors=1, **motion):
    step = simple.Transform(Input=data, TransformAllInputVectors=all_vectors)
    harness.configure(step.Transform, **motion)
    return step


def scalars(mesh, names, b):
    return source(structured(mesh, **dict(zip(names.split(), np.moveaxis(b + 0 * mesh, -1, 0)))))


class BeforePrepareField(harness.TestCase):
    def test_a_spherical_triple_that_was_turned_as_a_vector_is_said(self):
        given = source(structured(SHELL, B=[1, 0, 0] + 0 * SHELL))
        output(simple.USlipPrepareField(Input=turned(given, Rotate=[0, 0, 90]), Basis="Spherical"))
        self.assert_warned("Transform", CURE)
        cured = turned(simple.USlipPrepareField(Input=given, Basis="Spherical"), Rotate=[0, 0, 90])
        b, places = array(output(cured), "B").reshape(-1, 3), harness.points(output(cured))
        places = places.reshape(-1, 3)
        np.testing.assert_allclose(b, places / np.linalg.norm(places, axis=1)[:, None], atol=1e-6)

    def test_scalars_are_said_only_if_their_axes_have_changed(self):
        for mesh, names, motion, is_said in [
                (SHELL, "Br Btheta Bphi", dict(Rotate=[180, 0, 0]), True),
                (SHELL, "Br Btheta Bphi", dict(Scale=[-1, 1, 1]), True),
                (SHELL, "Br Btheta Bphi", dict(Rotate=[90, 0, 0]), False),
                (SHELL, "Br Btheta Bphi", dict(Rotate=[0, 0, 90]), False),
                (BOX, "Bx1 Bx2 Bx3", dict(Rotate=[0, 0, 90]), True),
                (BOX, "Bx1 Bx2 Bx3", dict(Rotate=[0, 0, 30]), False),
                (BOX, "Bx By Bz", dict(Rotate=[0, 0, 30]), True),
                (BOX, "Bx By Bz", dict(Translate=[1, 0, 0]), False)]:
            with self.subTest(names=names, **motion):
                given = turned(scalars(mesh, names, np.array([1, 2, 3])), **motion)
                output(simple.USlipPrepareField(Input=given))
                self.assert_messages(*[[CURE]] * is_said)

    def test_a_velocity_that_replaces_the_field_is_said(self):
        given = source(structured(BOX, B=force_free(BOX), V=BOX))
        chosen = dict(Input=given, MagneticField=["POINTS", "V"], Basis="Cartesian")
        output(simple.USlipPrepareField(**chosen))
        self.assert_warned("'B' has been replaced", "Result Name")
        kept = output(simple.USlipPrepareField(**chosen, ResultName="V"))
        np.testing.assert_array_equal(array(kept, "B").ravel(), force_free(BOX).ravel())


class Unturned(harness.TestCase):
    def test_a_field_is_said(self):
        given = source(structured(BOX, B=force_free(BOX)))
        output(simple.USlip(Input=turned(given, 0, Rotate=[0, 0, 90])))
        self.assert_warned("not the vector 'B'", "Transform All Input Vectors")

    def test_a_velocity_is_said(self):
        run = series([0, 0.01, 0.02],
                     lambda t: structured(BOX, **arrays_at(drifting_waves, t, BOX)))
        active = simple.Calculator(Input=run, ResultArrayName="B", Function="B")
        output(simple.USlipMeasuredSlippage(Input=turned(active, 0, Rotate=[0, 0, 90])), 0.01)
        self.assert_warned("not the vector 'V'", "Transform All Input Vectors")
        cured = output(simple.USlipMeasuredSlippage(Input=turned(active, Rotate=[0, 0, 90])), 0.01)
        np.testing.assert_allclose(array(cured, "FittedResistivity"), ETA, rtol=0.05)


harness.main()
