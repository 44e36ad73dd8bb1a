"""Reading and writing files: bounded, gzip-aware and atomic, with errors that name the file."""

import codecs
import gzip
import io
import os
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slotwise.errors import InputError

AnyPath = str | os.PathLike[str]

MAX_FILE_BYTES = 256 * 2**20
GZIP_MAGIC = b"\x1f\x8b"
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def extension(path: AnyPath) -> str:
    """The extension that picks a format: in lower case, and ignoring a final `.gz`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def read_bytes(path: AnyPath) -> bytes:
    """A file's content, unpacked if it is gzipped, whatever its name."""
    with _explained(path, "cannot be read"), Path(path).open("rb") as file:
        is_packed = file.peek(2).startswith(GZIP_MAGIC)
        stream = gzip.GzipFile(fileobj=file) if is_packed else file
        try:
            if file.seekable() and _claimed_size(file, is_packed) > MAX_FILE_BYTES:
                # Damage can make that claim too, so look, but keep nothing on the way.
                _require_size(stream.seek(MAX_FILE_BYTES + 1), path)
                stream.seek(0)
            return _read_bounded(stream, path)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{path}: the gzip data is damaged or cut short ({error})") from None


def decode(data: bytes, path: AnyPath, encoding: str | None = None) -> str:
    """Text by its byte-order mark, or else in `encoding`, or else UTF-8 or unmarked UTF-16.

    A legacy code page leaves no mark, so it is never guessed: without `encoding` it is an error.
    """
    marked = (name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark))
    encoding = next(marked, None) or encoding or _unmarked_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except LookupError:
        raise InputError(f"{path}: unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{path}, line {line}: byte 0x{data[error.start]:02X} is not {encoding.upper()} text; "
            "save the file as UTF-8"
        ) from None


def write_atomically(path: AnyPath, data: bytes | str) -> None:
    """Replace a file in one step, so that it is never seen half written.

    Text is written as UTF-8, and a name that ends in `.gz` is gzipped. A symbolic link is
    followed, and the file's permissions are kept.
    """
    content = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    if Path(path).suffix.lower() == ".gz":
        content = gzip.compress(content, compresslevel=6, mtime=0)
    with _draft_of(path) as (draft, target):
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)


def require_writable(path: AnyPath) -> None:
    """Refuse now what `write_atomically` would refuse later. Leaves nothing behind."""
    with _draft_of(path) as (draft, _):
        draft.touch(exist_ok=False)


@contextmanager
def _draft_of(path: AnyPath) -> Iterator[tuple[Path, Path]]:
    """Yield a free name beside the file that `path` leads to, and that file."""
    with _explained(path, "cannot be written"):
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot be written: there is no folder {target.parent}")
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written: it is a folder or a device")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path}: cannot be written: it is read-only")
        draft = target.with_name(f".slotwise-{os.urandom(6).hex()}.tmp")
        try:
            yield draft, target
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: AnyPath, failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: {failure}: {(error.strerror or str(error)).lower()}") from None


def _claimed_size(file: io.BufferedReader, is_packed: bool) -> int:
    """A file's size, or what the last four bytes of a gzip file say that it unpacks to."""
    size = os.fstat(file.fileno()).st_size
    if is_packed:
        file.seek(max(size - 4, 0))
        size = int.from_bytes(file.read(4), "little")
    file.seek(0)
    return size


def _read_bounded(file: io.BufferedIOBase, path: AnyPath) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(2**16):
        content.write(chunk)
        _require_size(content.tell(), path)
    return content.getvalue()


def _require_size(size: int, path: AnyPath) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{path}: too large; the limit is {MAX_FILE_BYTES >> 20} MiB unpacked")


def _unmarked_encoding(data: bytes) -> str:
    """In UTF-16, digits and separators have a zero byte, always on the same side."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if abs(even - odd) * 16 > min(len(data), 4096):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
