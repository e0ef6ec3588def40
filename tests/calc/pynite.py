"""A frame as a PyNiteFEA model: an independent judge of the space-frame solver."""

import numpy as np

from tests.support import optional

FREEDOMS = ("DX", "DY", "DZ", "RX", "RY", "RZ")
FORCES = ("FX", "FY", "FZ", "MX", "MY", "MZ")


def solve(frame, loads):
    """Second-order displacements of the nodes, and the tension in each member."""
    model = model_of(frame, loads)
    model.analyze_PDelta(check_stability=False)
    nodes = (model.nodes[f"N{number}"] for number in range(len(frame.nodes_m)))
    moved = [[getattr(node, freedom)["Combo 1"] for freedom in FREEDOMS] for node in nodes]
    return np.array(moved), np.array([-member.axial(0) for member in model.members.values()])


def model_of(frame, loads):
    model = optional("Pynite").FEModel3D()
    model.add_material("unit", 1.0, 1.0, 0.3, 0.0)
    assert not frame.ties
    for number, point_m in enumerate(frame.nodes_m):
        model.add_node(f"N{number}", *point_m)
    for number, member in enumerate(zip(*frame.members, strict=True)):
        _add_member(model, number, member)
    for number, springs in enumerate(frame.springs):
        if springs.any():
            model.def_support(f"N{number}", *np.isinf(springs).tolist())
        for freedom, stiffness in zip(FREEDOMS, springs, strict=True):
            if 0 < stiffness < np.inf:
                model.def_support_spring(f"N{number}", freedom, stiffness)
    for number, column in zip(*np.nonzero(loads), strict=True):
        model.add_node_load(f"N{number}", FORCES[column], loads[number, column])
    return model


def _add_member(model, number, member):
    (first, second), EA_kN, EI_kNm2, GJ_kNm2, lateral, pinned = member
    model.add_section(f"S{number}", EA_kN, EI_kNm2[1], EI_kNm2[0], GJ_kNm2)
    name = model.add_member(f"M{number}", f"N{first}", f"N{second}", "unit", f"S{number}")
    _, y, z = model.members[name].T()[:3, :3]
    model.members[name].rotation = np.degrees(np.arctan2(z @ lateral, y @ lateral))
    if pinned:
        model.def_releases(name, Rxi=True, Ryi=True, Rzi=True, Ryj=True, Rzj=True)
