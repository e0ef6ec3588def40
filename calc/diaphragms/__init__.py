"""Shear diaphragms of a braced frame: series 1.034.1-1/90, issue 0-1.

X and Y lie in plan and z = 0 is the top of the foundation. A floor moves by (u, v, theta).
Index x means "about axis X", that is sway along Y, so a bending tensor is
[[By, Bxy], [Bxy, Bx]] and a moment vector is (My, Mx, Mw). N > 0 is compression.
"""
