"""Adapters for the cases of SP 20.13330.2016."""

from itertools import accumulate, pairwise

from opora.calc.wind import sp20
from opora.calc.wind.drift_limits import storey_limit_mm, top_limit_mm
from opora.calc.wind.model import Facade, Frequencies, Site, Strip
from opora.calc.working import Sheet
from tests.support import recorded

POWER_LAW = {"table": False, "formula": True}


def storeys(*, region, terrain, method, storey_heights_m, width_m, parapet_m=0.0, **dynamics):
    site = _site(region, terrain, method, **dynamics)
    levels_m = list(accumulate(storey_heights_m, initial=0.0))
    facade = Facade(
        [Strip(*ends, 0.0, width_m) for ends in pairwise(levels_m)], parapet_m=parapet_m
    )
    response = _response(site, facade, **dynamics)
    c = Sheet().constant("wind.sp_shape_factor")
    load = sp20.floor_forces(Sheet(), site, facade, response["response"])
    return _pressures(site, facade, levels_m[1:], c, response) | {
        "W_design_kN": load.forces_kN.tolist(),
        "Q_design_kN": load.shear_kN(),
        "M_design_kNm": load.moment_kNm(),
    }


def pressure(*, region, terrain, method, height_m, width_m, z_m, c, **dynamics):
    site = _site(region, terrain, method, **dynamics)
    facade = Facade([Strip(0.0, height_m, 0.0, width_m)])
    return _pressures(site, facade, z_m, c, _response(site, facade, **dynamics))


def drift(*, storey_heights_m, walls):
    building = {
        "storeys": len(storey_heights_m),
        "fixing": {"flexible": "yielding"}.get(walls, walls),
    }
    return {
        "top_limit_m": top_limit_mm(Sheet(), height_m=sum(storey_heights_m), **building) / 1000,
        "storey_limits_m": [
            storey_limit_mm(Sheet(), height_m=h, **building) / 1000 for h in storey_heights_m
        ],
    }


def _site(region, terrain, method, *, log_decrement=0.3, f1_hz=None, f2_hz=None):
    return Site("sp20", region, terrain, power_law=POWER_LAW[method], log_decrement=log_decrement)


def _response(site, facade, *, log_decrement=None, f1_hz=None, f2_hz=float("inf")):
    if f1_hz is None:
        return {"response": sp20.Response()}
    sheet = Sheet()
    response = sp20.dynamic_response(sheet, site, facade.height_m, Frequencies(f1_hz, f2_hz))
    return {
        "response": response,
        "f_lim_hz": recorded(sheet)["f_lim_Hz"],
        "Tg1": recorded(sheet)["T_g1"],
    }


def _pressures(site, facade, heights_m, c, dynamics):
    response, rows = dynamics["response"], []
    for z_m in heights_m:
        sheet = Sheet()
        sp20.pressure_kPa(sheet, site, facade, z_m=z_m, c=c, xi=response.xi)
        rows.append(recorded(sheet))
    names = {
        "ze_m": "z_e_m",
        "k": "k",
        "zeta": "zeta",
        "w_mean_kPa": "w_mean_kPa",
        "w_pulse_kPa": "w_p_kPa",
        "w_design_kPa": "w_kPa",
    }
    return (
        {theirs: [row[ours] for row in rows] for theirs, ours in names.items()}
        | {"nu": rows[0]["nu"], "xi": response.xi, "modal_analysis_needed": bool(response.limit)}
        | dynamics
    )


KINDS = {"storeys": storeys, "pressure": pressure, "drift": drift}
