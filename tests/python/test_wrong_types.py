"""An argument of the wrong type gives one of our errors, which names the cause and the cure."""
import inspect
import warnings

import numpy as np

import fields
import runner
import uslip

AXIS = np.linspace(0.5, 1.5, 4)
B = fields.tube(fields.mesh(AXIS, AXIS, AXIS))
FIELD = uslip.Field.cartesian(AXIS, AXIS, AXIS, B, v=0 * B).slippage()
SERIES = uslip.Series([0, 1, 2], [FIELD] * 3)
FILE = fields.SMALL / "lare3d/0001.sdf"
WRONG = [None, 1.5, "word", object(), [1, 2], [object()], [[1], [1, 2]], {"a": 1}, FIELD]
RIGHT = {
    **dict.fromkeys(["x", "y", "z", "r", "theta", "phi", "first", "second", "third"], AXIS),
    "b": B, "br": B[0, ..., 0], "points": FIELD.points, "seeds": [1, 1, 1], "length": 0.3,
    "field": "wave", "fields": [FIELD], "time": 1, "times": [0], "change": lambda field: field,
    "path": FILE, "paths": [FILE], "mesh": 0, "magnetogram": 0, "count": 0,
    "resolution": 4, "number_of_cells": (1, 4, 4)}


def public_calls():
    for owner in uslip, FIELD, SERIES:
        for name in dir(owner if owner is uslip else type(owner)):
            member = inspect.getattr_static(owner, name)
            if name[0] != "_" and isinstance(member, (type(public_calls), staticmethod)):
                yield getattr(owner, name)
    yield uslip.Series


class WrongTypes(fields.TestCase):
    def test_no_argument_of_any_call_gives_a_raw_error(self):
        warnings.simplefilter("ignore", uslip.USlipWarning)
        for call in public_calls():
            named = [name for name, parameter in inspect.signature(call).parameters.items()
                     if parameter.kind != parameter.VAR_KEYWORD]
            right = {name: RIGHT[name] for name in named if name in RIGHT}
            if call is uslip.Field.analytic:
                right["resolution"] = (4, 4, 4)
            for name, wrong in ((name, wrong) for name in named for wrong in WRONG):
                with self.subTest(call.__name__, **{name: wrong}):
                    try:
                        call(**{**right, name: wrong})
                    except uslip.Error:
                        pass

    def test_the_error_names_the_argument_and_what_to_give(self):
        with self.assert_refuses(r"'fields\[1\]' is of type int. Give a uslip.Field"):
            uslip.Field.join([FIELD, 1])
        with self.assert_refuses("'time' has 2 values. Give one"):
            SERIES.measured_slippage([0, 1])
        with self.assert_refuses("'time' holds object values"):
            SERIES.measured_slippage([FIELD.b.dtype] * 2)
        with self.assert_refuses("whole number of threads", TypeError):
            uslip.set_threads(1.5)


runner.main()
