"""Every filter, on every kind of grid, with each of ParaView's steps before or after USlip.

Each cell gives the plain pipeline's answer, or a message that names the cause. A seeded sample of
the table runs by default, and all of it if USLIP_WHOLE_TABLE is set. That variable may also hold a
regular expression, which picks cells by names such as "shell / turn / between".
"""
import os
import random
import re
from itertools import product

import numpy as np
from paraview import simple

import harness
from table.grids import GRIDS, open_series
from table.messages import expected_messages
from table.results import RESULTS
from table.steps import EXACT, STEPS, TIME

PLACES = ["before", "between", "after"]  # USlip; USlip and the filter; both
PHYSICS = {"Units": "SI", "LengthScale": 1e6, "FieldScale": 0.01, "Resistivity": 3}
SAMPLE_SIZE = 36


def chosen_cells():
    cells = list(product(GRIDS, STEPS, PLACES))
    whole = os.environ.get("USLIP_WHOLE_TABLE")
    if whole is None:
        return sorted(random.Random(1).sample(cells, SAMPLE_SIZE))
    return [cell for cell in cells if whole == "1" or re.search(whole, " / ".join(cell))]


def moved(values, kind, motion):
    if kind == "number":
        return values
    return values @ motion[:3, :3].T + (motion[:3, 3] if kind == "position" else 0)


class Table(harness.TestCase):
    plain_answers = {}

    def slippage(self, source, grid):
        return simple.USlip(Input=source, ResistivityArray="eta", **PHYSICS, **grid.settings)

    def answers(self, rates, grid, motion=np.eye(4)):
        """For each of our filters, its results, or None if it refused, and its messages."""
        seeds = harness.point_source(moved(np.array(grid.seeds), "position", motion))
        found = {}
        for result in RESULTS:
            made = result(rates, seeds, grid)
            if made:
                data = harness.output(made[0], TIME)
                values = made[1](data) if data.GetNumberOfElements(data.POINT) else None
                # USlip runs again for a filter that needs other times. It has a row of its own.
                messages = [message for message in self.take_messages()
                            if made[0] is rates or "vtkUSlip (" not in message]
                found[result.__name__] = values, messages
        return found

    def plain_answer(self, name):
        if name not in self.plain_answers:
            rates = self.slippage(open_series(name, self.folder), GRIDS[name])
            self.plain_answers[name] = self.answers(rates, GRIDS[name])
        return self.plain_answers[name]

    def run_cell(self, name, step, place):
        """None if the step does not apply to this kind of grid."""
        grid = GRIDS[name]
        source = open_series(name, self.folder)
        if place == "before":
            source = step.apply(source, grid, self.folder)
            return source and self.answers(self.slippage(source, grid), grid, step.motion)
        rates = self.slippage(source, grid)
        after = step.apply(rates, grid, self.folder)
        if after is None or place == "between":
            return after and self.answers(after, grid, step.motion)
        # Only the end of the chain is updated, so whatever it asks for reaches USlip first.
        after.UpdatePipeline(TIME)
        data = rates.GetClientSideObject().GetOutputDataObject(0)
        kept = data.NewInstance()
        kept.DeepCopy(data)
        messages = self.take_messages()
        seeds = harness.point_source(grid.seeds)
        return {"rates": (RESULTS[0](rates, seeds, grid)[1](kept), messages)}

    def assert_same(self, values, plain, motion, tolerance):
        self.assertIsNotNone(values)
        for name, (kind, found) in values.items():
            expected = plain[name][1]
            size = 1 if kind == "position" else np.abs(expected).max()
            np.testing.assert_allclose(found, moved(expected, kind, motion), 0, tolerance * size,
                                       equal_nan=False, err_msg=name)

    def check_cell(self, name, step_name, place):
        step = STEPS[step_name]
        plain = self.plain_answer(name)
        if step_name == "scale" and place == "before":
            return  # that is another field, with other answers
        for result, (values, messages) in (self.run_cell(name, step, place) or {}).items():
            with self.subTest(f"{name} / {step_name} / {place} / {result}"):
                phrases, still_right = expected_messages(name, step_name, place, result)
                if re.search("time|interpolate", step_name):  # USlip runs for each snapshot
                    messages = set(messages)
                self.assertEqual(len(messages), len(phrases), messages)
                for phrase in phrases:
                    self.assertIn(phrase, "".join(messages))
                if still_right and place == "after":
                    self.assert_same(values, plain[result][0], np.eye(4), EXACT)
                elif still_right:
                    self.assert_same(values, plain[result][0], step.motion, step.tolerance)

    def test_each_cell_gives_the_plain_answer_or_says_why_not(self):
        for cell in chosen_cells():
            with self.subTest(" / ".join(cell)):
                self.check_cell(*cell)
            self.take_messages()
            for proxy in reversed(list(simple.GetSources().values())):
                simple.Delete(proxy)


harness.main()
