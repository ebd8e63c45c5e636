"""Reads seeds from a table of x, y and z, as an editor, a spreadsheet or a script saved it.

Titles above the table, comments and empty rows are passed over. A row of names picks the columns.
Whatever could be read in two ways is refused.
"""
import codecs
import csv
import gzip
import math
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

SEPARATORS = (";", "\t", "|", ",", " ")
NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?")
# A spreadsheet's faulty cells, such as #N/A and #DIV/0!, are not comments.
COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
# Ours, then ParaView's. Units in brackets and all punctuation are left out of a name.
COLUMN_NAMES = (("x", "y", "z"), ("seedx", "seedy", "seedz"), ("points0", "points1", "points2"))
CURVED_NAMES = {"r", "radius", "theta", "phi", "θ", "φ", "lat", "latitude", "lon", "longitude"}


def count_numbers(words: list[str]) -> int:
    return sum(bool(NUMBER.fullmatch(word)) for word in words)


class Row(NamedTuple):
    line: int
    fields: list[str]
    is_comment: bool

    def is_seed(self) -> bool:
        """A row that is half numbers is one, however faulty, and must not pass for a title."""
        words = re.findall(r"[^\s,;|]+", " ".join(self.fields))
        numbers = count_numbers(words)
        is_title = numbers < len(words) / 2 or (numbers == 1 and not count_numbers(words[:1]))
        return not self.is_comment and (count_numbers(self.fields) >= 3 or not is_title)

    def names(self) -> list[str]:
        return [re.sub(r"[(\[].*|[\W_]", "", field).lower() for field in self.fields]


def decode(data: bytes) -> str:
    """A wide encoding shows in its byte-order mark, or in the zeros beside its first letter."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = data[:len("a".encode(encoding))].decode(encoding, "replace")
        if first == "\ufeff" or "\t" <= first <= "~":
            return data.decode(encoding, "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("latin-1")


def lines_of(path: Path) -> list[str]:
    data = path.read_bytes()
    text = decode(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
    text = re.sub("[\ufeff\u200b\x1a\0]", "", text).replace("\u2212", "-")
    wide_or_blank = "[\uff01-\uff5e\u00a0\u2000-\u200a\u202f\u3000]"
    text = re.sub(wide_or_blank, lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return text.splitlines()


def split(number: int, line: str, separator: str) -> Row:
    before, *comment = COMMENT.split(line, maxsplit=1)
    is_comment = bool(comment) and not before.strip()
    text = comment[0] if is_comment else before
    if separator == " ":
        text = " ".join(re.sub(r"\s+(?=[(\[])", "", text).split())  # units stay with their name
    (fields,) = csv.reader([text], delimiter=separator, skipinitialspace=True)
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return Row(number, fields, is_comment)


def rows_of(lines: list[str]) -> list[Row]:
    """The rows that are not empty, under the separator that gives the most seeds."""
    tables = ([split(number, line, separator) for number, line in enumerate(lines, 1)]
              for separator in SEPARATORS)
    best = max(tables, key=lambda rows: (sum(count_numbers(row.fields) >= 3 for row in rows),
                                         sum(count_numbers(row.fields) for row in rows)))
    return [row for row in best if row.fields]


def named_columns(heading: list[Row]) -> Optional[tuple[list[int], int]]:
    """The places of x, y and z, and the number of columns, if a row above the seeds names them."""
    for row in reversed(heading):
        names = row.names()
        for wanted in COLUMN_NAMES:
            # A comment is more often a sentence that mentions them than a row of names.
            if set(wanted) <= set(names) and not (row.is_comment and len(names) > 3):
                return [names.index(name) for name in wanted], len(names)
        if len(CURVED_NAMES & set(names)) >= 2 and not (row.is_comment and len(names) > 3):
            raise ValueError(f"Line {row.line} names curved coordinates. Convert them to x, y, z.")
    return None


def picked(row: Row, columns: Sequence[int], width: int) -> list[str]:
    if not max(columns) < len(row.fields) <= width:
        raise ValueError(f"Line {row.line} has {len(row.fields)} columns, not {width}. Give three "
                         "numbers on each line, or name the columns x, y and z in a first row.")
    return [row.fields[column] for column in columns]


def value_of(field: str, line: int) -> float:
    plain = field.lower().replace(",", ".").replace("d", "e")
    if not NUMBER.fullmatch(field) or not math.isfinite(float(plain)):
        raise ValueError(f"Line {line} has '{field}' in place of a number. Correct or remove it.")
    return float(plain)


def check_commas(fields: list[tuple[int, str]]) -> None:
    """A comma is a decimal mark if no number has a point, and not all could mark thousands."""
    with_commas = [(line, field) for line, field in fields if "," in field]
    if with_commas and (any("." in field for _, field in fields) or
                        all(THOUSANDS.fullmatch(field) for _, field in with_commas)):
        line, field = with_commas[0]
        raise ValueError(f"Line {line} has '{field}', whose comma could mark decimals or "
                         "thousands. Write numbers with a decimal point and no other mark.")


def read_seeds(path: Path) -> list[list[float]]:
    """Raises ValueError, with the line and the cure, for a file that is not such a table."""
    rows = rows_of(lines_of(path))
    start = next((n for n, row in enumerate(rows) if row.is_seed()), None)
    if start is None:
        raise ValueError("It has no seeds. Give three numbers, x y z, on each line.")
    columns, width = named_columns(rows[:start]) or ([0, 1, 2], 3)
    table = {row.line: picked(row, columns, width) for row in rows[start:] if not row.is_comment}
    check_commas([(line, field) for line, fields in table.items() for field in fields])
    return [[value_of(field, line) for field in fields] for line, fields in table.items()]
