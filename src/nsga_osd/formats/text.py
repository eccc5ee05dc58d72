"""The one place where users' files become lines and numbers."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterable
from decimal import Decimal
from importlib import import_module
from pathlib import Path

from nsga_osd import limits
from nsga_osd.errors import InputError

Number = int | Decimal
Line = tuple[int, str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PACKERS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ": "lzma", b"BZh": "bz2"}
_LOOKALIKES = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2009": " ", "\ufeff": "", "\u200b": "", "\x1a": ""}
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_THOUSANDS = r"[+-]?[1-9]\d{0,2}(?:[%s '’]\d{3})+(?:[%s]\d*)?"
_GROUPED = {".": re.compile(_THOUSANDS % (",", ".")), ",": re.compile(_THOUSANDS % (".", ","))}
_LONGEST_NUMBER = 64
_SPREADSHEET_ERROR = r"(?:#(?:DIV/0!|N/A|NV|NAME\?|[A-Z]{3,8}!)|Err:\d{3})"  # #REF!, and in other languages
_COMMENT = re.compile(rf"(?!{_SPREADSHEET_ERROR})#.*")
_NOT_WESTERN = re.compile("[^\0-\x7f]{3}|Ã[\x80-\xbf]")


def fault(path: Path, line: int, cause: str) -> InputError:
    return InputError(f"{path}, line {line}: {cause}")


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is compressed."""
    too_large = InputError(f"{path}: larger than the limit of {limits.FILE_BYTES // 10**6} MB")
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise too_large
        with path.open("rb") as stream:
            raw = stream.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: cannot be read: No such file in {path.absolute().parent}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if packer := next((module for start, module in _PACKERS.items() if raw.startswith(start)), None):
        try:
            with import_module(packer).open(io.BytesIO(raw)) as stream:
                raw = stream.read(limits.FILE_BYTES + 1)
        except Exception as error:  # each packer has its own
            raise InputError(f"{path}: cannot be unpacked: {error}") from None
    if len(raw) > limits.FILE_BYTES:
        raise too_large
    return raw


def read_text(path: Path) -> str:
    return _decoded(path, read_bytes(path))


def _decoded(path: Path, raw: bytes) -> str:
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: a workbook or a zip archive; save it as CSV or plain text")
    for encoding in _encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            if encoding == "cp1252" and _NOT_WESTERN.search(text):
                warnings.warn(
                    f"{path}: read as Windows-1252; if names look wrong, save it as UTF-8", stacklevel=1
                )
            return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path}: not text in UTF-8, UTF-16 or Windows-1252")


def _encodings(raw: bytes) -> list[str]:
    if marked := next((encoding for mark, encoding in _MARKS if raw.startswith(mark)), None):
        return [marked]
    head = raw[:200]
    if head.count(0) > len(head) // 3:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def read_lines(path: Path) -> list[Line]:
    return lines_of(path, read_bytes(path))


def lines_of(path: Path, raw: bytes, may_be_empty: bool = False) -> list[Line]:
    lines = list(enumerate(_decoded(path, raw).translate(_LOOKALIKES).split("\n"), start=1))
    if not may_be_empty and not any(text.strip() for _, text in lines):
        raise InputError(f"{path}: the file is empty")
    return lines


def to_number(text: str, mark: str = ".") -> Number | None:
    """The exact value of `text` with this decimal mark, or None if it is no such number."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if text.isascii() and text.isdigit():
        return int(text)
    text = text.strip(" $€£'").replace("−", "-")
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(r"[ '’,]" if mark == "." else r"[ '’.]", "", text)
    if mark == ",":
        text = text.translate({ord(","): ".", ord("."): ","})
    if not _PLAIN.fullmatch(text):
        return None
    value = Decimal(text)
    return int(value) if value == value.to_integral_value() else value


def is_number(text: str) -> bool:
    return to_number(text, ".") is not None or to_number(text, ",") is not None


def is_title(cells: list[str]) -> bool:
    """Whether a line is prose or headings, as opposed to numbers, perhaps with a typo among them."""
    if any(map(is_spreadsheet_error, cells)):
        return False
    missing = {"nan", "na", "inf", "null", "none"}
    words = (cell for cell in cells if cell.lower().strip("+-") not in missing)
    return any(re.search(r"[^\W\d]{2}", word) for word in words) or not any(map(is_number, cells))


def decimal_mark(
    path: Path, cells: Iterable[Line], points_are_decimal: bool, has_option: bool = False
) -> str:
    """The file's decimal mark. `1,234` alone could be either, so some other number must settle it."""
    unsettled = None
    for line, text in cells:
        if "," in text or "." in text:
            with_point, with_comma = to_number(text, "."), to_number(text, ",")
            if (with_point is None) != (with_comma is None):
                return "," if with_point is None else "."
            if with_point != with_comma and ("," in text or not points_are_decimal):
                unsettled = unsettled or (line, text)
    if unsettled:
        line, text = unsettled
        whole = re.sub("[.,]", "", text)
        own, other = (",", ".") if "," in text else (".", ",")
        options = f"for a decimal give --decimal {own} and for {whole} give --decimal {other}"
        remedy = options if has_option else f"write {whole} or {text}0"
        raise fault(path, line, f"{text!r} may be thousands or a decimal; {remedy}")
    return "."


def amount(path: Path, line: int, what: str, text: str, mark: str) -> Number:
    """A profit, weight or capacity."""
    value = to_number(text, mark)
    if value is None:
        mixed = f" with the decimal mark {mark!r} used elsewhere" if is_number(text) else ""
        raise fault(
            path, line, f"{what}: {text[:40]!r} is not a number{mixed}" if text else f"{what} is empty"
        )
    return value


def is_spreadsheet_error(cell: str) -> bool:
    return cell.startswith(("#", "Err:")) and bool(re.fullmatch(_SPREADSHEET_ERROR, cell))


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def split_numbers(text: str) -> list[str]:
    """The cells of a line of numbers. A comma separates only where nothing else does."""
    text = _COMMENT.sub("", text).strip()
    if re.search(r'",|,"', text) and len(text) < csv.field_size_limit():
        return [cell.strip() for cell in next(csv.reader([text.strip(",")], skipinitialspace=True))]
    text = text.replace('"', "").strip(",;|").strip()
    if ";" in text or "|" in text:
        return [cell.strip() for cell in re.split("[;|]", text)]
    if re.search(r",\s|\s,", text) or not re.search(r"\s", text):
        return [cell.strip() for cell in text.split(",")] if text else []
    return text.split()
