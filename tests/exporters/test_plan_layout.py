from opora.calc.figures import Line, Plan, Tag
from opora.calc.results import Status, Verdict
from opora.common.messages import message
from opora.exporters.lettering import text_box
from opora.exporters.plan_layout import drawn_texts
from opora.exporters.voice import Voice
from tests.support import box


def test_a_tag_too_long_for_its_bay_crosses_a_girder_and_not_its_own_panel():
    girders = [Line("verdict", ((x, -30), (x, 30)), element="G1") for x in range(-30, 31, 2)]
    panel = Line("verdict", tuple(box(-0.15, -3, 0.15, 3)), closed=True, element="BP1")
    plan = Plan(message("suggest.changes"), (), (*girders, panel, Tag((0, 1.5), "BP1")))

    tag, *_ = drawn_texts(plan, lambda _: Verdict(Status.PASS, None), Voice("en"), 0.3)

    left, _, right, _ = text_box(tag.text, tag.at, tag.height)
    assert right <= -0.15 or left >= 0.15
