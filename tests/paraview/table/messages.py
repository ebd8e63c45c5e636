"""The cells of the table that give a message. Every other cell must stay quiet."""
import re

TRACERS = "(lines|line_map)"
PERIODIC = "(image|stretched|cells|blocks|masked)"
RIGHT, SAID = True, False  # whether the results are still those of the plain pipeline

# A pattern for "grid / step / place / filter", and a phrase of the message. The first match counts.
# With no phrase, the filter is quiet because one before it has spoken.
MESSAGES = [
    (".* / group times / (before|between) / (?!rates).*", "Group Time Steps", SAID),
    (f".* / scale / between / {TRACERS}", "scaled or reshaped", SAID),
    (f"{PERIODIC} / scale / between / (nulls|footpoints)", "periodic along y", SAID),
    (f".* / interpolate, reopen / between / {TRACERS}", "no record of its units", SAID),
    ("2.5D / (subset, )?turn / before / rates", "Set Geometry", SAID),
    ("2.5D / (subset, )?turn / before / .*", None, SAID),
    ("cells / convert / before / rates", "averaged from cells to points", RIGHT),
    (f"cells / convert / before / {TRACERS}", None, SAID),
    (".* / resample / before / rates", "has been resampled", SAID),
    # A box around a curved grid has holes where the walls were.
    (f"shell / resample / (before|between) / {TRACERS}", "met bad data", SAID),
    ("ring / resample / (before / lines|(before|between) / line_map)", "not finite", SAID),
    ("shell / resample / (before|between) / footpoints", "not finite", SAID),
    ("ring / resample / (before|between) / footpoints", None, SAID),
    (".* / resample / before / .*", None, SAID),
    ("ring / .* / footpoints", "general curvilinear grid", SAID),
    ("masked / subset.* / before / rates", None, RIGHT),
    ("masked / .* / rates", "there is no data", RIGHT),
]


def expected_message(*cell):
    """A phrase of the one message that a cell gives, or None, and whether its results hold."""
    name = " / ".join(cell)
    return next((row[1:] for row in MESSAGES if re.fullmatch(row[0], name)), (None, RIGHT))
