"""Names and texts as their author typed them, whatever the file has made of the letters."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

_TO_CYRILLIC = str.maketrans("abcehkmoptxy", "авсенкмортху")
_PLAIN_LETTERS = str.maketrans({"ё": "е", "ä": "ae", "ö": "oe", "ü": "ue"})
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_CP1251_AS_LATIN = re.compile("[À-ÿ]{3}")  # no Western word has three such letters in a row


@lru_cache(maxsize=4096)
def decoded(text: str) -> str:
    """Without escapes, and with the letters that a wrong code page has garbled put right."""
    if "\\" in text:
        with suppress(ValueError, OverflowError):
            text = decode_mif_to_unicode(decode_dxf_unicode(text))
    if text.isascii():
        return text
    for read_as, written_as in (("cp1252", "utf-8"), ("latin-1", "utf-8"), ("cp1252", "cp1251")):
        if written_as == "utf-8" or _CP1251_AS_LATIN.search(text):
            with suppress(UnicodeError):
                return text.encode(read_as, "surrogateescape").decode(written_as)
    return text.encode("utf-8", "replace").decode("utf-8")


def own_name(name: str) -> str:
    """Without an xref's prefix."""
    return str(re.split(r"\$\d+\$|\|", name)[-1])


def words_of(name: str) -> list[str]:
    """In lower case, split at signs, digits and inner capitals, and without accents."""
    spaced = re.sub(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я][a-zа-я])", " ", own_name(name))
    folded = unicodedata.normalize("NFC", spaced).casefold().translate(_PLAIN_LETTERS)
    return [
        word.translate(_TO_CYRILLIC)
        if _CYRILLIC.search(word)
        else unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode() or word
        for word in re.findall(r"[^\W\d_]+", folded)
    ]
