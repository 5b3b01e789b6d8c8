"""How large an input may be. Each limit is checked before the memory for it is taken."""

from evencut.errors import InputError, counted
from evencut.graph import MAX_EDGES, MAX_VERTICES

# In some formats an isolated vertex takes no room, so a few bytes could ask for gigabytes.
MAX_UNLISTED_VERTICES = 10_000_000
MAX_FILE_BYTES = 8 * 2**30
# Graph files shrink by far less than this. Small ones may do as they like.
MAX_EXPANSION = 250
FREE_EXPANSION_BYTES = 64 * 2**20
# The same for the formats that Python parses, at up to a second a megabyte.
MAX_SLOW_EXPANSION = 100
FREE_SLOW_EXPANSION_BYTES = 4 * 2**20
# A blank line costs an archive next to nothing, and in a METIS file it is a vertex.
MAX_LINES_PER_PACKED_BYTE = 25
FREE_PACKED_LINES = 10_000_000
MAX_ATTRIBUTES = 100_000  # with different names
MAX_NESTING = 100


def check_size(vertices: int, edges: int, path: str | None = None, line: int | None = None) -> None:
    if min(vertices, edges) < 0:
        raise InputError("a number in the header is negative", path, line)
    if vertices > MAX_VERTICES or edges > MAX_EDGES:
        raise InputError(
            f"a graph may have {MAX_VERTICES:,} vertices and {MAX_EDGES:,} edges, "
            f"but this one has {vertices:,} and {edges:,}",
            path,
            line,
        )


def check_unlisted(
    vertices: int, mentions: int, path: str, line: int | None, most: int = MAX_UNLISTED_VERTICES
) -> None:
    """For a header's count of vertices, in a file that names a vertex so many times."""
    if vertices > mentions + most:
        raise InputError(
            f"the header promises {counted(vertices, 'vertex', 'vertices')}, but the file names "
            f"at most {mentions:,}; no more than {most:,} may be left out",
            path,
            line,
        )


def check_packed_lines(text: bytes, packed_length: int, path: str) -> None:
    most = max(FREE_PACKED_LINES, MAX_LINES_PER_PACKED_BYTE * packed_length)
    if len(text) > most and (lines := text.count(b"\n")) > most:
        raise InputError(
            f"the archive holds {lines:,} lines, and one of its size may hold {most:,}; "
            f"if it is a graph, unpack it first",
            path,
        )


def check_expansion(length: int, packed_length: int, path: str, *, is_slow: bool = False) -> None:
    free, factor = (
        (FREE_SLOW_EXPANSION_BYTES, MAX_SLOW_EXPANSION)
        if is_slow
        else (FREE_EXPANSION_BYTES, MAX_EXPANSION)
    )
    if length > max(free, factor * packed_length):
        raise InputError(
            f"the archive expands more than {factor} times, which is the limit"
            f"{' for this format' * is_slow}; if it is a graph, unpack it first",
            path,
        )
