"""Splits a text file into records, whether commas, semicolons, tabs or spaces part the fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from evencut.errors import counted
from evencut.io.text.file import TextFile, parse_number
from evencut.weights import Number

_DELIMITERS = ("\t", ";", ",", "|")
_SAMPLED_LINES = 200
_MAX_LINES_IN_A_FIELD = 100
# A field between spaces: a quoted name, the attributes that networkx writes, a comment, or a word.
_SPACED_FIELD = re.compile(r'"([^"]*+)"(?!\S)|(\{(?=[\'"}]).*)|[#%].*|(\S+)')
_QUOTED = re.compile(r'"[^"]*+"|\{[\'"}].*')
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' \u202f\u2019])[0-9]{3}(\1[0-9]{3})*([.,][0-9]+)?")


@dataclass(frozen=True)
class Table:
    file: TextFile
    delimiter: str | None  # None for runs of whitespace
    records: list[tuple[int, list[str]]]  # the line number and the fields of each
    notes: list[str]

    def numbers(self, column: int, what: str) -> list[Number | str]:
        """With a decimal point or comma, and perhaps in groups. What is no number stays text."""
        texts = []
        for line, fields in self.records:
            if column >= len(fields) or not fields[column]:
                raise self.file.error(f"the {what} is missing", line)
            texts.append(fields[column])
        marks = set(map(_decimal_mark, texts)) - {None}
        if not marks and self.delimiter == ";":
            marks = {","} if any("," in text for text in texts) else set()
        elif not marks and self.delimiter != ";":
            marks = {"."} if not any("," in text for text in texts) else set()
        numbers: list[Number | str] = []
        for (line, _), text in zip(self.records, texts, strict=True):
            mark = _decimal_mark(text) or (next(iter(marks)) if len(marks) == 1 else None)
            if mark is None and re.fullmatch(r"[+-]?[0-9]+[.,][0-9]{3}", text):
                whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".")
                raise self.file.error(
                    f"{what} {text} could have a decimal {'comma' if ',' in text else 'point'} "
                    f"or a thousands separator; write {decimal}0 or {whole}",
                    line,
                )
            plain = text
            if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != mark:
                plain = text.replace(grouped[1], "")
            number = parse_number(plain.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
            numbers.append(text if number is None else number)
        return numbers


def _decimal_mark(text: str) -> str | None:
    """The mark that this number shows to be the decimal one. 1,234 shows nothing."""
    if "," not in text and "." not in text:
        return None
    if grouped := _GROUPED.fullmatch(text):
        if grouped[3]:
            return grouped[3][0]
        return {",": ".", ".": ","}.get(grouped[1]) if grouped[2] else None
    if parse_number(text.replace(",", ".")) is None:
        return None
    return "," if "," in text else "."


def read_table(file: TextFile) -> Table:
    """Comment lines, blank records and empty fields at the end of a record are left out."""
    text = file.data.decode()
    lines = text.split("\n")
    delimiter = None
    if hint := re.fullmatch(r'"?sep=([^"])"?\1*', lines[0]):  # a spreadsheet's own
        delimiter, lines[0] = hint[1], ""
    delimiter = delimiter or _find_delimiter(lines)
    notes: list[str] = []
    if delimiter is None:
        split = _split_at_spaces(lines)
    else:
        split = _split_at(delimiter, _without_comments(lines, delimiter, text, notes), file)
    records = []
    for line, fields in split:
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            records.append((line, fields))
    return Table(file, delimiter, records, notes)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def _without_comments(lines: list[str], delimiter: str, text: str, notes: list[str]) -> list[str]:
    """A hashtag starts a record and not a comment, if hashtags also stand in other columns."""
    tagged = re.compile(rf"[#%]\w[^{re.escape(delimiter)}]*{re.escape(delimiter)}")
    has_tags = re.search(rf'{re.escape(delimiter)}"?#(?![0-9a-fA-F]{{6}}\b)\w', text)
    kept, doubtful, started = [], [], False
    for number, line in enumerate(lines, 1):
        if _is_comment(line) and not (has_tags and tagged.match(line)):
            doubtful += [number] * (started and bool(tagged.match(line)))
            line = ""
        started = started or bool(line)
        kept.append(line)
    if doubtful:
        notes.append(
            f"skipped {counted(len(doubtful), 'comment')} with fields, as on line {doubtful[0]}; "
            f"a label that starts with # or % needs quotes"
        )
    return kept


def _find_delimiter(lines: list[str]) -> str | None:
    early = [line for line in lines[: 10 * _SAMPLED_LINES] if line.strip()]
    filled = [line for line in early if not _is_comment(line)][:_SAMPLED_LINES]
    sample = [_QUOTED.sub("x", line).strip(" ") for line in filled]
    for delimiter in _DELIMITERS:
        having = [line for line in sample if delimiter in line.strip()]
        if 2 * len(having) < len(sample) or not having:
            continue
        # "1 2 0,5" has a decimal comma, and "1 2<tab>3" mixes its whitespace.
        spaced = Counter(bool(re.match(r"[0-9]+ +[0-9]+\s", line)) for line in having)
        decimal_commas = delimiter == "," and all(
            re.fullmatch(r"[^\s,]+\s+[^\s,]+\s+[0-9]+(,[0-9]+)?", line) for line in sample[1:]
        )
        if spaced[True] <= spaced[False] and not (decimal_commas and len(sample) > 1):
            mixed = delimiter == "\t" and len(having) < len(sample)
            return None if mixed and not any(" " in line for line in having) else delimiter
    return None


def _split_at_spaces(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines, 1):
        yield number, ["".join(groups) for groups in _SPACED_FIELD.findall(line)]


def _split_at(delimiter: str, lines: list[str], file: TextFile) -> Iterator[tuple[int, list[str]]]:
    mark = re.escape(delimiter)
    closed_field = rf' *+(?:"(?:[^"]|"")*+"|(?!"))[^{mark}]*+'
    is_closed = re.compile(rf"{closed_field}(?:{mark}{closed_field})*+").fullmatch
    numbered = enumerate(lines, 1)
    width = 0
    for number, line in numbered:
        if '"' not in line:
            fields = line.split(delimiter)
        else:
            while not is_closed(line):
                following = next(numbered, None)
                if following is None or following[0] > number + _MAX_LINES_IN_A_FIELD:
                    raise file.error("a quote is not closed on this line", number)
                line += "\n" + following[1]
            try:
                fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                raise file.error(str(error), number) from None
        fields = [field.strip() for field in fields]
        # Columns lined up with tabs have runs of them. A spreadsheet's rows keep their width.
        if delimiter == "\t" and "" in fields and len(fields) != width:
            fields = [field for field in fields if field]
        elif any(fields):
            width = len(fields)
        yield number, fields
