"""Part 01: the uniform load that is equivalent, for a girder, to the equipment over it."""
