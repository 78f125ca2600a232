"""The kinds of job. An app registers its own when it starts."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from django_stubs_ext import StrOrPromise

from apps.core.rights import Right

if TYPE_CHECKING:
    from apps.jobs.models import Batch, Job

# Takes the steps done, the steps in all, and an untranslated text for the step that starts.
Report = Callable[[int, int, str], None]


@dataclass(frozen=True)
class Outcome:
    """`error` is an untranslated sentence; with one, the job has failed. `address` is where its result is shown."""

    result: dict[str, Any]
    error: str = ""
    address: str = ""


@dataclass(frozen=True)
class Batching:
    """In the place of a kind's `run`, for work that several workers share and that can be cancelled."""

    # Each batch's number of steps, and its arguments.
    split: Callable[["Job"], list[tuple[int, dict[str, Any]]]]
    # From a batch's arguments to its result. The last argument takes an untranslated text for the step that starts.
    run: Callable[["Job", dict[str, Any], Callable[[str], None]], dict[str, Any]]
    # A batch that failed or was cancelled has no result, though it may have stored some of its work.
    conclude: Callable[["Job", list["Batch"]], Outcome]


@dataclass(frozen=True)
class JobKind:
    """`run` may be called again after a crash, so it must not repeat what it has already stored."""

    label: StrOrPromise
    right: Right
    run: Callable[["Job", Report], Outcome] | Batching
    # Turns the stored result into what a page or the API shows, in the reader's language.
    present: Callable[[dict[str, Any]], dict[str, Any]]
    result_template: str
    # The arguments with which a failed or cancelled job is run again.
    remainder: Callable[["Job"], dict[str, Any]] = attrgetter("arguments")


KINDS: dict[str, JobKind] = {}
