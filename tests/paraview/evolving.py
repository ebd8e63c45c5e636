"""Fields that change in time in a known way, with their flows. Each is a function of the time that
gives B and V as functions of positions."""
import numpy as np

import wave_field
from tracing import vectors

ETA = 0.02
DRIFT = np.array([0.4, -0.3, 0.2])


def uniform(vector):
    return lambda p: vector + 0 * p


def drifting_waves(time, eta=ETA):
    """The wave field, carried by a uniform flow while it diffuses. Its waves all have k^2 = 5."""
    def field(p):
        waves = wave_field.field(p - DRIFT * time) - wave_field.UNIFORM
        return wave_field.UNIFORM + waves * np.exp(-5 * eta * time)
    return field, uniform(DRIFT)


def spinning_pinch(time, spin=0.0, upflow=0.0, eta=ETA):
    """The Z-pinch as it diffuses. No rigid motion along or about its axis changes it."""
    def field(p):
        x, y = p[..., 0], p[..., 1]
        turning = pinch_turning(x * x + y * y, time, eta)
        return vectors(-y * turning, x * turning, 1)
    return field, lambda p: vectors(-spin * p[..., 1], spin * p[..., 0], upflow)


def pinch_turning(r_squared, time, eta=ETA):
    """B_phi / r, which is the angle through which a line turns in a unit of height."""
    r_squared = np.maximum(r_squared, 1e-30)
    return -0.5 * np.expm1(-r_squared / (1 + 4 * eta * time)) / r_squared


def arrays_at(evolving, time, positions, **options):
    field, flow = evolving(time, **options)
    return dict(B=field(positions), V=flow(positions))
