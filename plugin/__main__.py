"""`python -m opora.plugin`, for a Python whose scripts are not on the PATH."""

from ._cli import main

main()
