"""A progress bar on a terminal, for a run that lasts over two seconds."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console

from ..common.messages import Language, Message
from ..common.progress import reported_to
from ..exporters.voice import printable

_PATIENCE_S = 2.0


@contextmanager
def progress_bar(lang: Language) -> Iterator[None]:
    """It is drawn on standard error and wiped at the end. A pipe gets nothing."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
    )
    tasks = [bar.add_task("", total=None)]

    def show(doing: Message | None, share: float | None) -> None:
        if doing is not None:
            bar.remove_task(tasks.pop())
            tasks.append(bar.add_task(printable(doing.text(lang)), total=None))
        if share is not None:
            bar.update(tasks[0], total=1.0, completed=share)

    timer = threading.Timer(_PATIENCE_S, bar.start)
    timer.start()
    try:
        with reported_to(show):
            yield
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
