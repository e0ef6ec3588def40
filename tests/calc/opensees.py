"""The same frame as a three-dimensional OpenSees model: an independent judge of the storey model.

Each part is an elastic beam at its own shear centre, with rigid offsets to one line of nodes.
The weight stands on four leaning columns. OpenSees beams do not warp, so Bw must be zero.
"""

from itertools import count

import numpy as np
import scipy.linalg

from tests.support import optional


def solve(frame, weights_kN, floor_forces, eccentric_kNm):
    """Second-order (u, v, theta) of each floor, and each diaphragm's (My, Mx) at its base."""
    ops = optional("openseespy.opensees")
    masters, tops, beams = _build(ops, frame, weights_kN)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    for master, (Fx, Fy, torque) in zip(masters, floor_forces, strict=True):
        ops.load(master, Fx, Fy, 0, 0, 0, torque)
    for node, (My, Mx) in zip(tops, eccentric_kNm, strict=True):
        ops.load(node, 0, 0, 0, -Mx, My, 0)
    assert ops.analyze(1) == 0
    movements = np.array([[ops.nodeDisp(master, dof) for dof in (1, 2, 6)] for master in masters])
    ends = {name: ops.eleForce(beams[parts[0]]) for name, parts in frame.diaphragms.items()}
    return movements, {name: (-force[4], force[3]) for name, force in ends.items()}


def critical_weight_kN(frame, weights_kN):
    """From the tangent stiffness under no weight and under the whole weight."""
    ops = optional("openseespy.opensees")
    tangents = []
    for share in (0.0, 1.0):
        _build(ops, frame, share * weights_kN)
        flat = np.array(ops.printA("-ret"))
        tangents.append(flat.reshape(2 * [round(len(flat) ** 0.5)]))
    unloaded, loaded = tangents
    return weights_kN.sum() / scipy.linalg.eigh(unloaded - loaded, unloaded, eigvals_only=True)[-1]


def _build(ops, frame, weights_kN):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags = count(1)
    slaves = [[] for _ in frame.floors]

    def node(xy, level, fixity=None):
        tag = next(tags)
        ops.node(tag, float(xy[0]), float(xy[1]), float(frame.levels_m[level]))
        if fixity:
            ops.fix(tag, *fixity)
        return tag

    masters = [node((0, 0), n + 1, (0, 0, 1, 1, 1, 0)) for n in range(len(frame.floors))]
    tops, beams = [], []
    for part in frame.parts:
        line_m = frame.parts[frame.diaphragms[part.diaphragm][0]].stiffness.shear_centre_m
        bottom = tops[part.below[0][0]] if part.below else _base(ops, frame, part, node, tags)
        tops.append(node(line_m, part.storey + 1))
        slaves[part.storey].append(tops[-1])
        (I_z, I_y), axes = np.linalg.eigh(part.stiffness.bending_kNm2)
        offset = [*(part.stiffness.shear_centre_m - line_m), 0.0]
        beams.append(next(tags))
        ops.geomTransf("Linear", beams[-1], *axes[:, 1], 0.0, "-jntOffset", *offset, *offset)
        section = (1e8, 1.0, 1.0, max(part.stiffness.torsion_kNm2, 1e-3), I_y, I_z)
        ops.element("elasticBeamColumn", beams[-1], bottom, tops[-1], *section, beams[-1])

    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    plan, leaning = frame.floors[0].plan, next(tags)
    ops.geomTransf("PDelta", leaning, 1.0, 0.0, 0.0)
    values, axes = np.linalg.eigh(2 * plan.inertia_m4 / plan.area_m2)
    for arm in (*(axes * np.sqrt(values)).T, *(-axes * np.sqrt(values)).T):
        below = node(plan.centroid_m + arm, 0, (1,) * 6)
        for storey, weight_kN in enumerate(weights_kN):
            above = node(plan.centroid_m + arm, storey + 1, (0, 0, 0, 1, 1, 0))
            ops.element(
                "elasticBeamColumn",
                next(tags),
                below,
                above,
                1e9,
                1.0,
                1.0,
                1e-6,
                1e-6,
                1e-6,
                leaning,
            )
            ops.load(above, 0, 0, -weight_kN / 4, 0, 0, 0)
            slaves[storey].append(below := above)
    for master, nodes in zip(masters, slaves, strict=True):
        ops.rigidDiaphragm(3, master, *nodes)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-9, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    return masters, tops, beams


def _base(ops, frame, part, node, tags):
    ground = node(part.stiffness.shear_centre_m, 0, (1,) * 6)
    if part.footing is None:
        return ground
    base = node(part.stiffness.shear_centre_m, 0, (1, 1, 1, 0, 0, 1))
    springs, axes = np.linalg.eigh(frame.footings_kNm[part.footing])
    materials = [next(tags), next(tags)]
    for material, spring in zip(materials, springs, strict=True):
        ops.uniaxialMaterial("Elastic", material, spring)
    # The spring against tilt along one axis acts about the other.
    orientation = (*axes[:, 1], 0.0, *axes[:, 0], 0.0)
    ops.element(
        "zeroLength",
        next(tags),
        ground,
        base,
        "-mat",
        *materials,
        "-dir",
        4,
        5,
        "-orient",
        *orientation,
    )
    return base
