"""Opora's errors. A failed check is a result, not an error."""

from .messages import Language, message


class OporaError(Exception):
    """The root of every error that Opora raises on purpose."""

    def __init__(self, key: str, /, **values: object) -> None:
        super().__init__(key)
        self.message = message(key, **values)

    def text(self, lang: Language = "en") -> str:
        """The cause and the remedy, in English or Russian."""
        return self.message.text(lang)

    def __str__(self) -> str:
        return self.text()


class InputError(OporaError):
    """A file, a key or an option that cannot be used."""


class OutputError(OporaError):
    """The results could not be written; earlier outputs are as they were."""


class OutOfScope(OporaError):
    """Valid input outside the limits of a method. It ends as a `not_checked` result."""


def refusal_of(error: Exception) -> OporaError:
    """Any error as one message: an unexpected one is Opora's own fault."""
    return error if isinstance(error, OporaError) else OporaError("text.crash", cause=repr(error))
