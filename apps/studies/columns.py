"""Arrays too long for JSON, in a stored file that `numpy.load` reads. A page unpacks only the columns it needs."""

import io
import tempfile
from collections import OrderedDict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from threading import Lock
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from django.core.files import File
from numpy.typing import NDArray

from apps.core.models import FileChunk, StoredFile
from apps.core.sizes import MEGABYTE

_KEPT_BYTES = 128 * MEGABYTE
_kept: OrderedDict[tuple[str, str], NDArray[Any]] = OrderedDict()
_lock = Lock()


@contextmanager
def packed(columns: Mapping[str, NDArray[Any]], name: str) -> "Iterator[File[bytes] | None]":
    """On disk, ready for `file_store`. Numbers, flags and fixed-width text can be held; objects cannot."""
    if not columns:
        yield None
        return
    with tempfile.TemporaryFile() as target:
        # Floats barely shrink further at higher levels, which take several times as long.
        with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for key, column in columns.items():
                with archive.open(f"{key}.npy", "w", force_zip64=True) as member:
                    np.save(member, column, allow_pickle=False)
        yield File(target, name)


class Columns(Mapping[str, NDArray[Any]]):
    """Read-only arrays by name. Those last used stay in the process's memory."""

    def __init__(self, stored: StoredFile | None) -> None:
        self._stored = stored

    @cached_property
    def _archive(self) -> ZipFile | None:
        return ZipFile(io.BufferedReader(_Chunks(self._stored))) if self._stored else None

    def __iter__(self) -> Iterator[str]:
        return (name.removesuffix(".npy") for name in (self._archive.namelist() if self._archive else ()))

    def __len__(self) -> int:
        return sum(1 for _name in self)

    def __getitem__(self, name: str) -> NDArray[Any]:
        key = (self._stored.sha256 if self._stored else "", name)
        with _lock:
            if key in _kept:
                _kept.move_to_end(key)
                return _kept[key]
        if self._archive is None:
            raise KeyError(name)
        with self._archive.open(f"{name}.npy") as member:
            column: NDArray[Any] = np.lib.format.read_array(member, allow_pickle=False)
        column.flags.writeable = False
        with _lock:
            _kept[key] = column
            while sum(each.nbytes for each in _kept.values()) > _KEPT_BYTES:
                _kept.popitem(last=False)
        return column


class _Chunks(io.RawIOBase):
    """A stored file that can be read from any place. Every piece but the last is one megabyte."""

    def __init__(self, stored: StoredFile) -> None:
        self._ids = list(stored.chunks.order_by("pk").values_list("pk", flat=True))
        self._size, self._position = stored.size_bytes, 0
        self._held = (-1, b"")

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        self._position = max(0, offset + (0, self._position, self._size)[whence])
        return self._position

    def readinto(self, buffer: Any) -> int:
        if self._position >= self._size:
            return 0
        index, start = divmod(self._position, MEGABYTE)
        if index != self._held[0]:
            self._held = (index, bytes(FileChunk.objects.values_list("content", flat=True).get(pk=self._ids[index])))
        piece = self._held[1][start : start + len(buffer)]
        buffer[: len(piece)] = piece
        self._position += len(piece)
        return len(piece)
