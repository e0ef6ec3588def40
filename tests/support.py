"""Helpers shared by the tests."""


def recorded(sheet):
    """The results of a sheet's steps by name; a later one replaces an earlier."""
    return {result.name: result.value for step in sheet.steps for result in step.results}
