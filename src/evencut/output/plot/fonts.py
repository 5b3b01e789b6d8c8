"""Finds installed fonts for labels that matplotlib's own font cannot draw."""

from collections.abc import Iterator
from contextlib import suppress

from matplotlib import font_manager, ft2font, rcParams


def font_families(text: str) -> tuple[list[str], set[str]]:
    """The families to fall back on in turn, and the characters that none of them has."""
    families = list(rcParams["font.family"])
    missing = _lacking(font_manager.findfont(font_manager.FontProperties()), set(text) - set(" \n"))
    for font in _installed_fonts() if missing else ():
        if (left := _lacking(font.fname, missing)) != missing:
            families.append(font.name)
            missing = left
        if not missing:
            break
    return families, missing


def _installed_fonts() -> Iterator[font_manager.FontEntry]:
    """Upright ones without serifs first, and last those installed since matplotlib listed them."""
    manager = font_manager.fontManager

    def usable(fonts: list[font_manager.FontEntry]) -> list[font_manager.FontEntry]:
        # The last resort has every character, as a box.
        real = [font for font in fonts if "last resort" not in font.name.lower()]
        return sorted(
            real,
            key=lambda font: (
                font.style != "normal",
                font.weight != 400,
                "Sans" not in font.name,
                font.name,
            ),
        )

    yield from usable(manager.ttflist)
    count = len(manager.ttflist)
    for path in sorted(
        set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}
    ):
        with suppress(OSError, RuntimeError, ValueError):  # damaged, or of bitmaps alone
            manager.addfont(path)
    yield from usable(manager.ttflist[count:])


def _lacking(path: str, characters: set[str]) -> set[str]:
    try:
        font = ft2font.FT2Font(path)
    except (OSError, RuntimeError):
        return characters
    return {character for character in characters if not font.get_char_index(ord(character))}
