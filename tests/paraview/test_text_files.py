"""Seed lists, ARMS headers and Lare3d's log, as people save them."""
import shutil
from pathlib import Path

from numpy.testing import assert_array_equal
from paraview import simple

import harness
from harness import array, output, points

SMALL = Path(__file__).parent.parent / "data" / "small"
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]


def saved_forms(text):
    for encoding in ENCODINGS:
        yield text.replace("\n", "\r\n").encode(encoding)
    for encoding in ["utf-8", "cp1252"]:
        yield text.replace(" ", "\N{NO-BREAK SPACE}").encode(encoding)
    yield ("\N{BYTE ORDER MARK}" + text).encode("utf-16-be")
    for form in [text.replace("\n", "\r"), text.replace(" ", "\t"), text.upper(), text.lower(),
                 "\n \n" + text.replace("\n", "  \n\n"), "  " + text.replace("\n", "\n  "),
                 text.rstrip(), text + "\x1a", text.replace("E-", "d-"),
                 text.replace("-", "\N{MINUS SIGN}")]:
        yield form.encode()


class TextFiles(harness.TestCase):
    def check(self, folder, text_file, reader, opened, extract, expected):
        copy = shutil.copytree(SMALL / folder, self.folder / "été 1")
        for form in saved_forms((copy / text_file).read_text()):
            with self.subTest(form=form):
                (copy / text_file).write_bytes(form)
                found = extract(output(reader(FileNames=[str(copy / opened)])))
                self.assertEqual(self.take_messages(), [])
                assert_array_equal(found, expected)

    def test_a_seed_list(self):
        self.check("seeds", "text0.inp", simple.UFiTSeedReader, "text0.inp", points,
                   [[1, 0.5, -0.25], [2, 1.5, 3]])

    def test_lare3ds_log(self):
        self.check("lare3d", "lare3d.dat", simple.Lare3dReader, "0001.sdf",
                   lambda grid: [array(grid, name) for name in ["NormalisingL", "EtaBackground"]],
                   [[7.5e6], [0.002]])

    def test_an_arms_header(self):
        # The bfield file holds the same field in double precision.
        exact = output(simple.ARMSReader(FileNames=[str(SMALL / "arms" / "bfield.0000001")]))
        expected = array(exact.GetPartition(3), "B")
        self.check("arms", "flicks.hdr", simple.ARMSReader, "flicks.0000001",
                   lambda data: abs(array(data.GetPartition(3), "B") - expected).max() < 1e-5, True)


harness.main()
