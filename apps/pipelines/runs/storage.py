"""Columns in a stored file: a compressed numpy archive, in which a text column is a list of words and their numbers."""

import io
import json
import zipfile
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from django.core.files import File
from numpy.typing import NDArray

from apps.core.files import content_of, file_store
from apps.core.models import StoredFile
from apps.pipelines.models import InspectionRun
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds

Arrays = dict[str, NDArray[Any]]
_WORDS = ".words"
_PARTS: dict[str, Any] = {"defects": Defects, "welds": Welds, "others": Others}


def columns_store(name: str, columns: Mapping[str, NDArray[Any]]) -> StoredFile:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for key, column in columns.items():
            numbers = column
            if column.dtype == object:
                words: dict[str, int] = {}
                numbers = np.array([words.setdefault(each, len(words)) for each in column.tolist()], np.int32)
                archive.writestr(key + _WORDS, json.dumps(list(words)))
            with archive.open(key, "w") as member:
                np.save(member, numbers, allow_pickle=False)
    return file_store(File(content, name), is_upload=False)


def columns_of(stored: StoredFile) -> Arrays:
    """They are shared between callers, and so cannot be written to."""
    return _read(stored, stored.sha256)


# Two, for a comparison. The digest is part of the key because an id may be used again after a rollback.
@lru_cache(maxsize=2)
def _read(stored: StoredFile, _sha256: str) -> Arrays:
    columns: Arrays = {}
    with zipfile.ZipFile(io.BytesIO(content_of(stored))) as archive:
        names = archive.namelist()
        for key in (each for each in names if not each.endswith(_WORDS)):
            with archive.open(key) as member:
                columns[key] = np.load(member, allow_pickle=False)
            if key + _WORDS in names:
                columns[key] = np.array(json.loads(archive.read(key + _WORDS)), object)[columns[key]]
            columns[key].flags.writeable = False
    return columns


def listing_store(listing: Listing) -> StoredFile:
    parts = {part: getattr(listing, part).columns() for part in _PARTS}
    return columns_store("listing.zip", {f"{part}/{key}": each[key] for part, each in parts.items() for key in each})


def listing_of(run: InspectionRun) -> Listing:
    """A run's defects, welds and other rows. Whoever calls it has checked the right to the run."""
    parts: dict[str, Arrays] = {part: {} for part in _PARTS}
    for name, column in columns_of(run.listing_file).items():
        part, key = name.split("/")
        parts[part][key] = column
    return Listing(**{part: rows.of(parts[part]) for part, rows in _PARTS.items()})
