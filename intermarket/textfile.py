"""The one place that opens users' text files, however they were saved."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path

from intermarket.errors import InputError

MAX_TEXT = 64 * 2**20  # characters in a file that is read whole
MAX_LINE = 2**16
_CHUNK = 2**16  # no more than MAX_LINE, so only a line that spans chunks can be too long

_MARK = "\ufeff"  # the byte-order mark: files that were joined carry one at each seam
_DOS_END = "\x1a"
_BINARY = "this is binary data, not text"
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it goes first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ZERO_BYTES: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_CONTAINERS = (
    (b"PK\x03\x04", "a zip archive or a workbook"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"BZh91AY&SY", "a bzip2 archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"PAR1\x15", "a Parquet file"),
    (b"%PDF-", "a PDF document"),
)
# SOH and ESC are let through: people paste FIX messages and terminal output into comments.
_CONTROL = re.compile(r"[\x00\x02-\x08\x0e-\x19\x1c-\x1f]")
_CONTROL_BYTES = bytes(byte for byte in range(32) if _CONTROL.match(chr(byte)))


def _as_legacy(error: UnicodeError) -> tuple[str, int]:
    """What is not UTF-8 is read as Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("intermarket-legacy", _as_legacy)


def read_text(path: Path) -> str:
    """The whole of a script or configuration file, with every line ended by a line feed."""
    parts = []
    size = 0
    with closing(read_blocks(path)) as blocks:
        for block in blocks:
            parts.append("\n".join(block) + "\n")
            size += len(parts[-1])
            if size > MAX_TEXT:
                raise InputError(path, 0, f"the file is larger than the limit of {MAX_TEXT // 2**20} MiB")
    return "".join(parts)


def decode_text(data: bytes, source: str) -> str:
    """As `read_text`, for bytes that came some other way than in a file. They are not unpacked."""
    try:
        text = _decoder(data).decode(data, final=True).replace(_MARK, "").rstrip(_DOS_END)
    except UnicodeDecodeError as error:
        raise InputError(source, 0, f"not valid {error.encoding}") from None
    if found := _CONTROL.search(text):
        raise InputError(source, text.count("\n", 0, found.start()) + 1, _BINARY)
    return text


def read_lines(path: Path) -> Generator[str, None, None]:
    """The lines of a file of any size, without their ends."""
    with closing(read_blocks(path)) as blocks:
        for block in blocks:
            yield from block


def read_blocks(path: Path) -> Generator[list[str], None, None]:
    """As `read_lines`, many lines at a time. No block is empty."""
    done = 0
    rest = ""
    try:
        for text in _decode(path):
            lines = (rest + text).split("\n")
            if _holds_control(text):
                bad = next(number for number, line in enumerate(lines, 1) if _CONTROL.search(line))
                raise InputError(path, done + bad, _BINARY)
            if len(lines[0]) > MAX_LINE:
                raise InputError(path, done + 1, f"the line is longer than {MAX_LINE} characters")
            rest = lines.pop()
            if lines:
                yield lines
                done += len(lines)
    except EOFError:
        raise InputError(path, done + 1, "the gzip data ends early: the file is truncated") from None
    except (zlib.error, gzip.BadGzipFile) as error:
        raise InputError(path, done + 1, f"the gzip data is damaged ({error})") from None
    except UnicodeDecodeError as error:
        raise InputError(path, done + 1, f"not valid {error.encoding} from about here on") from None
    except OSError as error:
        raise InputError(path, 0, _why_unreadable(error)) from None
    if rest := rest.rstrip(_DOS_END):
        yield [rest]


def _decode(path: Path) -> Iterator[str]:
    if "\0" in str(path):
        raise FileNotFoundError
    with path.open("rb") as file:
        source = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        data = source.read(_CHUNK)
        for magic, name in _CONTAINERS:
            if data.startswith(magic):
                raise InputError(path, 0, f"this is {name}: give the file as plain or gzipped text")
        decoder = _decoder(data)
        while data:
            yield decoder.decode(data).replace(_MARK, "")
            data = source.read(_CHUNK)
        yield decoder.decode(b"", final=True)


def _decoder(head: bytes) -> io.IncrementalNewlineDecoder:
    encoding = _encoding(head)
    errors = "intermarket-legacy" if encoding == "utf-8" else "strict"
    return io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, mostly ASCII text shows a wide encoding by where its zero bytes fall.
    zeros = tuple(head[offset::4].count(0) * 2 > len(head[offset::4]) for offset in range(4))
    return _ZERO_BYTES.get(zeros, "utf-8")


def _holds_control(text: str) -> bool:
    data = text.encode()  # several times faster than searching the text
    return len(data.translate(None, _CONTROL_BYTES)) != len(data)


def _why_unreadable(error: OSError) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "no such file"
    if isinstance(error, IsADirectoryError):
        return "this is a folder, not a file"
    return f"cannot be read: {error.strerror or error}"
