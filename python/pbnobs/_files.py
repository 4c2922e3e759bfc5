"""Files, by their paths or as file objects."""

from __future__ import annotations

import io
import os
from typing import IO, Any, AnyStr, Union

from ._errors import MissingFile

Path = Union[str, os.PathLike[str]]
File = Union[Path, IO[Any]]

# Twice what the library takes, so that it is the one to refuse a file without an end.
_MOST_BYTES = 512 * 2**20
_CHUNK = 2**20


def as_bytes(text: str | bytes) -> bytes:
    return text.encode("utf-8", "surrogateescape") if isinstance(text, str) else bytes(text)


def is_file(source: object) -> bool:
    # A DataFrame's columns are attributes, and one may be called "read".
    is_open = hasattr(source, "read") and not hasattr(source, "items")
    return is_open or isinstance(source, (str, os.PathLike))


def open_to_read(path: Path) -> IO[bytes]:
    try:
        return open(path, "rb")
    except FileNotFoundError:
        raise MissingFile("there is no such file", os.fspath(path)) from None


def read(source: File) -> tuple[bytes, str]:
    """The content, and what messages call it."""
    if isinstance(source, (str, os.PathLike)):
        with open_to_read(source) as file:
            return read(file)
    if not hasattr(source, "read"):
        raise TypeError(f"expected a path or a file object, not {type(source).__name__}")
    content = io.BytesIO()
    while content.tell() < _MOST_BYTES and (chunk := source.read(_CHUNK)):
        content.write(as_bytes(chunk))
    name = getattr(source, "name", "")
    name = as_bytes(name).decode("utf-8", "replace") if isinstance(name, str) else ""
    return content.getvalue(), name


def deliver(content: AnyStr, output: File | None) -> AnyStr:
    """Gives the content back, and also writes it where there is an output."""
    if isinstance(output, (str, os.PathLike)):
        with open(output, "wb") as file:
            file.write(as_bytes(content))
    elif output is not None:
        if not hasattr(output, "write"):
            raise TypeError(f"output is a path or a file object, not {type(output).__name__}")
        try:
            output.write(content)
        except TypeError:
            # Only trying tells a binary file, since tempfile's wrappers have one class for both.
            output.write(as_bytes(content))
        if hasattr(output, "flush"):
            output.flush()
    return content
