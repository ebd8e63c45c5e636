"""The package's released names, options and defaults stay as they are."""
import inspect

import fields
import runner
import uslip
from programs import SOURCE
from uslip._options import CHOICES

RELEASED = SOURCE / "tests/released/python.txt"


def function_names(name, function):
    yield f"function {name}"
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, parameter in enumerate(parameters, 1):
        kind = {parameter.KEYWORD_ONLY: "option", parameter.VAR_KEYWORD: "options"}.get(
            parameter.kind, f"argument {place}")
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"function {name}: {kind} {parameter.name}{default}"


def class_names(name, kind):
    yield from (f"class {name} is a {base.__name__}" for base in kind.__bases__)
    yield from (f"array {name}.{array}" for array in vars(kind).get("__annotations__", ()))
    for member in vars(kind):
        value = getattr(kind, member)
        if member[0] != "_" or (member == "__init__" and kind is uslip.Series):
            yield from (function_names(f"{name}.{member}", value) if callable(value)
                        else [f"attribute {name}.{member}"])


def all_names():
    for name in set(uslip.__all__) - {"__version__"}:
        value = getattr(uslip, name)
        yield from (class_names if inspect.isclass(value) else function_names)(name, value)
    for option, words in CHOICES.items():
        yield from (f"choice {option}: {word}" for word in words if word)


class Names(fields.TestCase):
    maxDiff = None
    current, released = set(all_names()), set(RELEASED.read_text().splitlines())

    def test_no_released_name_has_gone_or_changed(self):
        self.assertEqual(sorted(self.released - self.current), [])

    def test_new_names_are_listed(self):
        new = "\n".join(sorted(self.current - self.released))
        self.assertFalse(new, f"Add to tests/released/python.txt:\n{new}")


if __name__ == "__main__":
    runner.main()
