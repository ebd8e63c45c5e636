"""The cells of the table that give messages. Every other cell must stay quiet."""
import re

RATE_USERS = "(lines|line_map|floor|overview)"
TWO_TIMES = "(measured|change)"
PERIODIC = "(image|stretched|cells|blocks|masked)"
WHOLE_MASK = "masked / (?!.*subset|resample)[^/]* / [^/]*"  # a subset leaves the mask out
RIGHT, SAID = True, False  # whether the results are still those of the plain pipeline

# Each row has a pattern for "grid / step / place / filter", and a phrase of the one error.
REFUSALS = [
    (".* / group times / (before|between) / (?!rates|smoothed).*", "Group Time Steps"),
    (f".* / .*reopen.* / .* / {TWO_TIMES}", "only one snapshot"),
    ("ring / (?!resample).* / footpoints", "general curvilinear grid"),
    ("shell / resample / .* / floor", "No flux"),
]

# Every row that matches adds its warning. With no phrase, the filter is quiet, because one before
# it has spoken or because the step changes the question.
WARNINGS = [
    (f".* / scale / between / ({RATE_USERS}|{TWO_TIMES})", "scaled or reshaped", SAID),
    (f"{PERIODIC} / scale / between / (nulls|footpoints|skeleton|smoothed)", "periodic along y",
     SAID),
    (".* / scale / between / skeleton", None, SAID),
    (f"(?!blocks).* / interpolate, reopen / between / {RATE_USERS}", "no record of its", SAID),
    # That file has no trace of the periods, and these filters do not look at Sigma.
    (".* / interpolate, reopen / between / (smoothed|skeleton)", None, SAID),
    ("2.5D / (subset, )?turn / before / rates", "Set Geometry", SAID),
    ("2.5D / (subset, )?turn / before / .*", None, SAID),
    ("cells / convert / .* / measured", "averaged from cells to points", RIGHT),
    ("cells / convert / before / rates", "averaged from cells to points", RIGHT),
    (f"cells / convert / before / {RATE_USERS}", None, SAID),
    ("cells / resample / between / (?!rates|measured|footpoints).*", "resampled from cells",
     SAID),
    (".* / resample / (before / rates|.* / measured)", "has been resampled", SAID),
    (".* / resample / before / .*", None, SAID),
    # A box around a curved grid has holes where the walls were.
    ("shell / resample / .* / (lines|line_map)", "met bad data", SAID),
    ("ring / resample / (before / lines|.* / line_map)", "not finite", SAID),
    ("shell / resample / .* / footpoints", "not finite", SAID),
    ("ring / resample / .* / (footpoints|floor)", None, SAID),
    ("(shell|ring) / resample / .* / change", "FootSlip is NaN", SAID),
    (f"((shell|ring|masked) / resample / .*|{WHOLE_MASK}) / skeleton", "cut short", RIGHT),
    (f"((shell|ring|masked) / resample / .*|{WHOLE_MASK}) / overview", "SLogQ is not", RIGHT),
    ("(shell|ring) / resample / .* / (skeleton|overview)", None, SAID),
    (f"({WHOLE_MASK}|masked / (.*subset.*|resample) / (between|after)) / rates", "is no data",
     RIGHT),
    (f"({WHOLE_MASK}|(masked|ring) / resample / .*) / floor", "of the surface", RIGHT),
    (f"{WHOLE_MASK} / measured", "is no data", RIGHT),
    ("(?!2.5D / (subset, )?turn / before).* / smoothed", "were removed", RIGHT),
    (".* / .*subset.* / .* / floor", None, SAID),  # a smaller floor has less flux
]


def expected_messages(*cell):
    """A phrase of each message that a cell gives, and whether its results hold."""
    name = " / ".join(cell)
    for pattern, phrase in REFUSALS:
        if re.fullmatch(pattern, name):
            return [phrase], SAID
    rows = [row for row in WARNINGS if re.fullmatch(row[0], name)]
    return [phrase for _, phrase, _ in rows if phrase], all(right for _, _, right in rows)
