"""Every element, check and step for the page's script, with whatever repeats stored once.

Steps that differ only in their digits and names share a form: HTML with numbered slots.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

from ...calc.results import Check, Element, Results
from ...calc.working import Step, Working
from ...common.messages import with_decimal_mark
from ..voice import Voice
from ..wording import check_row, schedule_cell
from .checks import comparison, estimate_cells, explanation, working_title
from .document import citation, tone_of
from .html_blocks import step_html
from .steps import Numeral, Printed, Shown, printed

_SLOT = "{{{:04d}}}"  # as wide as a usual number
_MOST_SOURCE_IDS = 12


def page_data(results: Results, ranked: Sequence[Check], voice: Voice) -> dict[str, Any]:
    store = _Store(voice)
    return {
        "elements": [store.element(element) for element in results.elements],
        "checks": [store.check(check) for check in ranked],
        "shared": list(store.shared),
        "forms": store.forms,
    }


@dataclass
class _Store:
    voice: Voice
    shared: dict[Hashable, int] = field(default_factory=dict)
    forms: list[str] = field(default_factory=list)
    _form_numbers: dict[Hashable, int] = field(default_factory=dict)
    _by_identity: dict[int, int] = field(default_factory=dict)  # the results keep these alive

    def kept(self, value: Hashable) -> int:
        return self.shared.setdefault(value, len(self.shared))

    def element(self, element: Element) -> list[Any]:
        voice = self.voice
        known = {name: value for name, value in element.quantities.items() if value is not None}
        return [
            voice.plain(element.id),
            self.kept(voice.say(f"element.{element.kind}")),
            element.part_of and voice.plain(element.part_of),
            voice.plain(", ".join(element.source_ids[:_MOST_SOURCE_IDS])),
            self.kept(tuple(map(voice.heading, known))),
            self.kept(tuple(schedule_cell(name, value, voice) for name, value in known.items())),
        ]

    def check(self, check: Check) -> list[Any]:
        voice = self.voice
        element, name, *_, use, verdict = check_row(check, voice.lang, voice.units)
        return [
            element,
            self.kept((name, citation(check.clause, voice), tone_of(check), verdict)),
            use,
            self.kept(comparison(check, voice)),
            self.kept(tuple((p.lead, p.text) for p in explanation(check, voice))),
            self.kept(tuple(estimate_cells(estimate, voice) for estimate in check.estimates)),
            self._sheet(check.steps),
            self._basis(check.basis),
        ]

    def _basis(self, basis: tuple[Working, ...]) -> int:
        if id(basis) not in self._by_identity:
            parts = tuple(
                self.kept((working_title(w, self.voice), self._sheet(w.steps))) for w in basis
            )
            self._by_identity[id(basis)] = self.kept(parts)
        return self._by_identity[id(basis)]

    def _sheet(self, steps: tuple[Step, ...]) -> int:
        if id(steps) not in self._by_identity:
            self._by_identity[id(steps)] = self.kept(tuple(map(self._step, steps)))
        return self._by_identity[id(steps)]

    def _step(self, step: Step) -> int:
        """Kept as its form's number and the HTML for its slots, with tabs between."""
        if id(step) in self._by_identity:
            return self._by_identity[id(step)]
        slots: dict[str, int] = {}
        full = printed(step, self.voice.units)
        inputs, results = (
            tuple(self._blanked(shown, slots) for shown in side)
            for side in (full.inputs, full.results)
        )
        converted = full.converted and self._blanked(full.converted, slots)
        key = (step.label, step.clause, id(step.expression), inputs, results, converted)
        if key not in self._form_numbers:
            self._form_numbers[key] = len(self.forms)
            blank = replace(full, inputs=inputs, results=results, converted=converted)
            self.forms.append(step_html(step, blank, self.voice))
        self._by_identity[id(step)] = self.kept("\t".join((str(self._form_numbers[key]), *slots)))
        return self._by_identity[id(step)]

    def _blanked(self, shown: Shown, slots: dict[str, int]) -> Shown:
        """Signs and powers of ten stay in the form, since they decide its brackets."""

        def slot(html: str) -> str:
            return _SLOT.format(slots.setdefault(html, len(slots) + 1))

        def blank(value: Printed) -> Printed:
            if isinstance(value, tuple):
                return tuple(map(blank, value))
            if not isinstance(value, Numeral):
                return slot(escape(self.voice.name("value", value)))
            digits, e, exponent = value.removeprefix("-").partition("e")
            filled = with_decimal_mark(digits, self.voice.lang).replace("inf", "∞")
            return Numeral("-" * value.startswith("-") + slot(filled) + e + exponent)

        return Shown(shown.name, blank(shown.value), shown.unit)
