"""What the package's tests share: fields whose answers are known, and a strict test case."""
import os
import unittest
import warnings
from pathlib import Path

import numpy as np

import uslip
import wave_field

SAMPLES = Path(os.environ["USLIP_SAMPLE_DATA"])
DOME = SAMPLES / "dome/0002.sdf"
SMALL = Path(__file__).resolve().parent.parent / "data/small"

# Every axis has its own length and spacing, so no two can be exchanged unnoticed.
AXES = np.linspace(-1, 1, 25), np.sinh(np.linspace(-0.8, 0.7, 22)), np.linspace(0, 1.2, 19)


def mesh(*axes):
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def vectors(*components):
    return np.stack(np.broadcast_arrays(*components), axis=-1)


def in_vtk_order(values):
    """The same array [i, j, k, ...], stored with i running fastest."""
    return np.ascontiguousarray(values.swapaxes(0, 2)).swapaxes(0, 2)


ORDERS = {"z fastest": np.ascontiguousarray, "x fastest": in_vtk_order}


def box(field, axes=AXES, store=np.ascontiguousarray, **options):
    return uslip.Field.cartesian(*axes, store(field(mesh(*axes))), **options)


def tube(p):
    """A hyperbolic flux tube. Over a height h, x grows as exp(h), and Q is 2 cosh(2 h)."""
    return vectors(p[..., 0], -p[..., 1], 1.0)


def sigma_error(sigma, positions):
    return wave_field.error(sigma.reshape(-1, 3), positions)


class TestCase(unittest.TestCase):
    """Any warning that a test does not expect fails it."""

    def setUp(self):
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error", uslip.USlipWarning)
        warnings.filterwarnings("error", module=r"uslip\.")

    def assert_near(self, actual, expected, bound):
        self.assertEqual(np.shape(actual), np.broadcast(actual, expected).shape)
        self.assert_small(np.abs(actual - np.asarray(expected)).max(), bound)

    def assert_small(self, error, bound):
        self.assertLessEqual(error, bound)

    def assert_warns(self, words):
        return self.assertWarnsRegex(uslip.USlipWarning, words)

    def assert_refuses(self, words, kind=uslip.InputError):
        return self.assertRaisesRegex(kind, words)
