"""BCF 2.1: a topic for each failing element, with a viewpoint that selects it."""

import math
import uuid
from collections.abc import Iterator, Mapping, Sequence

from bcf.v2 import model as bcf
from bcf.xml_parser import XmlParserSerializer
from xsdata.models.datatype import XmlDateTime

from ..calc.results import Check, Element, Status, worst_first
from ..common.messages import Language
from .archives import NO_DATE, zipped
from .ifc_properties import products_of
from .report.checks import comparison, explanation
from .subject import Subject
from .voice import Voice
from .wording import utilisation_text

_VIEWPOINT = "viewpoint.bcfv"
_LEAST_RADIUS_M = 6.0
_FIELD_OF_VIEW_DEG = 60.0
_DIRECTION = (1 / math.sqrt(3), 1 / math.sqrt(3), -1 / math.sqrt(3))  # from above the south-west
_UP = (1 / math.sqrt(6), 1 / math.sqrt(6), 2 / math.sqrt(6))


def topics_of(subject: Subject, lang: Language) -> bytes:
    serializer = XmlParserSerializer()
    members = _members(subject, Voice(lang, subject.style.units))
    return zipped((name, serializer.serialize(item).encode("utf-8")) for name, item in members)


def _members(subject: Subject, voice: Voice) -> Iterator[tuple[str, object]]:
    results = subject.results
    yield "bcf.version", bcf.Version(version_id="2.1", detailed_version="2.1")
    project = bcf.Project(
        name=voice.plain(subject.style.title or subject.stem), project_id=_guid(subject.stem)
    )
    yield "project.bcfp", bcf.ProjectExtension(project=project, extension_schema="")
    failures: dict[str, list[Check]] = {}
    for check in worst_first(results.checks):
        if check.status is Status.FAIL and check.waiver is None:
            failures.setdefault(check.element, []).append(check)
    if not failures:
        return
    model, products = products_of(subject)
    parts: dict[str | None, list[Element]] = {}
    for element in results.elements:
        parts.setdefault(element.part_of, []).append(element)
    is_model = subject.source("ifc") is not None
    file = bcf.HeaderFile(
        filename=voice.plain(results.source.file if is_model else f"{subject.stem}.annotated.ifc"),
        ifc_project=next((p.GlobalId for p in model.by_type("IfcProject")), None),
    )
    for index, (name, checks) in enumerate(failures.items(), 1):
        family = list(_family(results.element(name), parts))
        guids = dict.fromkeys(p.GlobalId for e in family for p in products.get(e.id, ()))
        topic, view = _guid(subject.stem, name), _guid(subject.stem, name, "view")
        markup = bcf.Markup(
            header=bcf.Header(file=[file]),
            topic=_topic(topic, index, checks, subject, voice),
            viewpoints=[bcf.ViewPoint(viewpoint=_VIEWPOINT, guid=view)],
        )
        yield f"{topic}/markup.bcf", markup
        yield f"{topic}/{_VIEWPOINT}", _viewpoint(view, list(guids), _camera(family, subject))


def _guid(*seed: str) -> str:
    """The same on every run, so that a viewer updates a topic rather than adds another."""
    return str(uuid.uuid5(uuid.NAMESPACE_OID, ascii(("opora", *seed))))


def _family(element: Element, parts: Mapping[str | None, Sequence[Element]]) -> Iterator[Element]:
    yield element
    for part in parts.get(element.id, ()):
        yield from _family(part, parts)


def _topic(
    guid: str, index: int, checks: Sequence[Check], subject: Subject, voice: Voice
) -> bcf.Topic:
    worst = checks[0]
    kind = voice.say(f"element.{subject.results.element(worst.element).kind}")
    title = f"{kind} {voice.plain(worst.element)}: {voice.say(f'check.{worst.id}')}"
    use = f", {utilisation_text(worst.utilisation, voice.lang)}" if worst.utilisation else ""
    return bcf.Topic(
        guid=guid,
        index=index,
        title=title + use,
        description="\n\n".join("\n".join(_described(check, voice)) for check in checks),
        topic_type="Error",
        topic_status="Open",
        creation_author=voice.plain(subject.style.engineer) or "Opora",
        creation_date=XmlDateTime.from_datetime(NO_DATE),
    )


def _described(check: Check, voice: Voice) -> Iterator[str]:
    yield f"{voice.say(f'check.{check.id}')} ({voice.clause(check.clause)})"
    yield comparison(check, voice)
    yield from (f"{paragraph.lead} {paragraph.text}" for paragraph in explanation(check, voice))


def _viewpoint(
    guid: str, selected: Sequence[str], camera: bcf.PerspectiveCamera
) -> bcf.VisualizationInfo:
    components = [bcf.Component(ifc_guid=global_id) for global_id in selected]
    return bcf.VisualizationInfo(
        guid=guid,
        components=bcf.Components(
            selection=bcf.ComponentSelection(component=components) if components else None,
            visibility=bcf.ComponentVisibility(default_visibility=True),
        ),
        perspective_camera=camera,
    )


def _camera(family: Sequence[Element], subject: Subject) -> bcf.PerspectiveCamera:
    """Far enough to see the element and its parts, in the source's world axes."""
    members = [subject.member_of[e.id] for e in family if e.id in subject.member_of]
    levels_m = [level for member in members for level in (member.bottom_m, member.top_m)]
    levels_m = levels_m or [
        s.elevation_m for s in subject.results.storeys if s.name in family[0].storeys
    ]
    axes = (*zip(*(element.position_m for element in family), strict=True), levels_m or [0.0])
    low, high = ([pick(values) for values in axes] for pick in (min, max))
    distance_m = (math.dist(low, high) / 2 + _LEAST_RADIUS_M) / math.sin(
        math.radians(_FIELD_OF_VIEW_DEG / 2)
    )
    x, y, z = (
        round((a + b) / 2 - distance_m * d, 3)
        for a, b, d in zip(low, high, _DIRECTION, strict=True)
    )
    direction, up = (bcf.Direction(x=v[0], y=v[1], z=v[2]) for v in (_DIRECTION, _UP))
    return bcf.PerspectiveCamera(
        camera_view_point=bcf.Point(x=x, y=y, z=z),
        camera_direction=direction,
        camera_up_vector=up,
        field_of_view=_FIELD_OF_VIEW_DEG,
    )
