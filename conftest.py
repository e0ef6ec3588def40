"""Options have to be declared at the root for pytest to know them from any folder."""

from pathlib import Path


def pytest_addoption(parser):
    parser.addoption(
        "--cases",
        type=Path,
        default=Path(__file__).parent / "tests" / "reference" / "cases",
        help="folder of reference cases to run",
    )
