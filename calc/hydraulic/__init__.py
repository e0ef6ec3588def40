"""Plain, reinforced and steel-lined concrete of hydraulic works, to SP RK 3.04-102-2014.

N is positive in compression and a stress in tension. M is positive when it stretches the bottom
face, and is taken about the section's axis. Each procedure works on many rows of forces at once.
"""
