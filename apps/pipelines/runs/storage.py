"""A run's rows in a stored file. A text column is held as a list of words, and for each row a number in that list."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apps.core.files import file_store
from apps.core.models import StoredFile
from apps.pipelines.models import InspectionRun
from apps.studies.columns import Columns, packed
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds

Arrays = dict[str, NDArray[Any]]
_WORDS = ".words"
_PARTS: dict[str, Any] = {"defects": Defects, "welds": Welds, "others": Others}


def parts_store(name: str, parts: Mapping[str, Arrays]) -> StoredFile:
    """Each part is a table, by its columns."""
    plain: Arrays = {}
    for part, columns in parts.items():
        for key, column in columns.items():
            plain[f"{part}/{key}"] = column
            if column.dtype == object:
                words: dict[str, int] = {}
                plain[f"{part}/{key}"] = np.array([words.setdefault(x, len(words)) for x in column.tolist()], np.int32)
                plain[f"{part}/{key}{_WORDS}"] = np.frombuffer(json.dumps(list(words)).encode(), np.uint8)
    with packed(plain, name) as file:
        assert file
        return file_store(file, is_upload=False)


def part_of(stored: StoredFile, part: str) -> Arrays:
    """Its numbers are shared between callers, and so cannot be written to."""
    held = Columns(stored)
    names = [name for name in held if name.startswith(f"{part}/")]
    columns = {}
    for name in (each for each in names if not each.endswith(_WORDS)):
        words = np.array(json.loads(held[name + _WORDS].tobytes()), object) if name + _WORDS in names else None
        columns[name.removeprefix(f"{part}/")] = held[name] if words is None else words[held[name]]
    return columns


def listing_store(listing: Listing) -> StoredFile:
    return parts_store("listing.npz", {part: getattr(listing, part).columns() for part in _PARTS})


def listing_of(run: InspectionRun) -> Listing:
    """A run's defects, welds and other rows. Whoever calls it has checked the right to the run."""
    return Listing(**{part: rows.of(part_of(run.listing_file, part)) for part, rows in _PARTS.items()})
