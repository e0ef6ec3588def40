"""How far a long run has come. Anything may report it, and only a terminal listens."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .messages import Message

T = TypeVar("T")
Listener = Callable[[Message | None, float | None], None]  # a new stage, and the share done
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_REPORTS = 200


def stage(doing: Message) -> None:
    if listener := _listener.get():
        listener(doing, None)


def counted(items: Collection[T]) -> Iterator[T]:
    """The items of the current stage's main loop."""
    listener, step = _listener.get(), max(len(items) // _REPORTS, 1)
    for number, item in enumerate(items):
        if listener and not number % step:
            listener(None, number / len(items))
        yield item


@contextmanager
def reported_to(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
