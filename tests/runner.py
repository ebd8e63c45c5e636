"""Runs a script's test cases, and tells CTest which were skipped and why."""
import os
import sys
import unittest

SKIP_CODE = 77


def note_skipped_cases(skipped):
    """See tests/skips. A script that is run by hand has no file for the notes."""
    with open(os.environ.get("USLIP_SKIP_NOTES", os.devnull), "a") as notes:
        for case, reason in skipped:
            notes.write(f"{case.id().replace('__main__.', '')}: {reason}\n")


def main():
    result = unittest.main(exit=False, verbosity=2).result
    note_skipped_cases(result.skipped)
    if not result.wasSuccessful() or not (result.testsRun or result.skipped):
        sys.exit(1)
    # A class that is skipped as a whole is listed as skipped, but does not count as run.
    if result.testsRun == sum(isinstance(case, unittest.TestCase) for case, _ in result.skipped):
        sys.exit(SKIP_CODE)
