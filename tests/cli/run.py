"""Runs the tests of the command line, or those whose names hold an argument."""
import sys
import unittest
from pathlib import Path

loader = unittest.TestLoader()
loader.testNamePatterns = [f"*{part}*" for part in sys.argv[1:]] or None
result = unittest.TextTestRunner().run(loader.discover(str(Path(__file__).parent)))
failed = len({getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors})
print(f"command line: {result.testsRun - len(result.skipped) - failed} passed, {failed} failed")
sys.exit(not result.wasSuccessful())
