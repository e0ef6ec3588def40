import pytest

from opora.geometry.load_texts import UnclearLoad, loads_in, read_load

TF = 9.80665
FORCES = {
    "5.25 t": 5.25 * TF, "5,25 т": 5.25 * TF, "5,250 т": 5.25 * TF, "5.25T": 5.25 * TF,
    "5 тс": 5 * TF, "5 TC": 5 * TF, "5 tf": 5 * TF, "2 тонны": 2 * TF, "5 т.": 5 * TF,
    "Q=50кН": 50, "Q = 50 kH": 50, "N1200kN": 1200, "1,2 МН": 1200, "0,250 t": 0.25 * TF,
    "750 кг": 0.75 * TF, "750 KGF": 0.75 * TF, "1 500 кг": 1.5 * TF, ".5 t": 0.5 * TF,
    "m=1\u00a0500 kg": 1.5 * TF, "1,500.0 kg": 1.5 * TF, "Станок 16К20, 3 т": 3 * TF,
    "Пресс-5т": 5 * TF, "Поз.1 - 5 т": 5 * TF, "5 t (50 kN)": 50, "Масса, кг: 500": 0.5 * TF,
    "Насос 7,5 кВт 2 т": 2 * TF, "поз. 1\n500 кг": 0.5 * TF, "2000x1200 3 t": 3 * TF,
    r"{\fArial|b1|i0;Press}\P\H0.7x;12 t": 12 * TF, r"5 \U+0442": 5 * TF, "0 t": 0,
}  # fmt: skip
PRESSURES = {
    "1000 kgf/m2": TF, "1 тс/м²": TF, "12 kPa": 12, "12 КПА": 12, "12 кПa": 12, "q=4 кН/м2": 4,
    "1 t / m^2": TF, "400 кг/кв.м": 0.4 * TF, r"1 т/м{\H0.7x;\S2^;}": TF, "1 т/м2^ ": TF,
    "2 т на м2": 2 * TF, "1 000 kgf/m2": TF,
}  # fmt: skip
LINES = {"3 kN/m": 3, "300 кгс/м": 0.3 * TF, "0,3 т/п.м": 0.3 * TF, "300 кг/м.п.": 0.3 * TF}


@pytest.mark.parametrize(
    ("kind", "cases"), [("force", FORCES), ("pressure", PRESSURES), ("line", LINES)]
)
def test_loads_are_read_as_people_write_them(kind, cases):
    for text, value in cases.items():
        load = read_load(text)
        assert (load.kind, load.value) == (kind, pytest.approx(value)), text


@pytest.mark.parametrize(
    "text",
    ["", "5", "Lathe 3", "5 t/h", "12 т/ч", "2500 кг/м3", "50 kN·m", "50 кНм", "6 кгс/см2",
     "1,6 МПа", "7,5 кВт", "ДИП300Т", "1200 Н=800", "3 трубы", "t=20", "N=5"],
)  # fmt: skip
def test_other_figures_are_no_load(text):
    assert read_load(text) is None


@pytest.mark.parametrize(
    "text",
    ["1,500 kg", "1.500 кг", "5,250 t", "поз. 1 500 кг", "2-3 t", "2x5 t", "2 х 5 т", "1/2 t",
     "-5 t", "Q=-5 т", "5 t, 8 t", "5 t 12 kPa", "1.2.3 t"],
)  # fmt: skip
def test_an_ambiguous_text_is_refused_with_its_words(text):
    with pytest.raises(UnclearLoad) as refusal:
        read_load(text)
    assert text in refusal.value.text("en")
    assert text in refusal.value.text("ru")


def test_a_bare_number_takes_its_unit_from_the_tag():
    assert read_load("5,25", "WEIGHT_T").value == pytest.approx(5.25 * TF)
    assert read_load("500", "Масса, кг").value == pytest.approx(0.5 * TF)
    assert read_load("4", "LOAD_KN_M2").kind == "pressure"
    assert [read_load("5", tag) for tag in ("WEIGHT", "POS_N", "T")] == [None] * 3


def test_several_loads_keep_their_symbols():
    loads = loads_in("N=1200 кН; Nдл=900 кН")
    assert [(load.symbol[0], load.value) for load in loads] == [("n", 1200), ("n", 900)]
