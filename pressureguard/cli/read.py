"""`pressureguard read`: what an upload would be read as, with no database."""

import json
import os
import sys
import tempfile
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pressureguard.cli.output import BAD_INPUT, show
from pressureguard.cli.startup import django_start

if TYPE_CHECKING:
    from apps.core.spreadsheets.understanding import Decision, Understanding

KINDS = ("readings", "equipment", "anomalies")
_ROWS_SHOWN = 20


def _answer(text: str) -> tuple[str, str]:
    key, equals, value = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError("must be KEY=VALUE, such as date_order=month_first")
    return key, value


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND", choices=KINDS, help=f"one of: {', '.join(KINDS)}")
    parser.add_argument("file", metavar="FILE", type=Path, help="CSV, TSV, text, xlsx, xls or ods")
    parser.add_argument("--sheet", metavar="NAME", help="read this sheet alone")
    parser.add_argument("--json", action="store_true", help="print every row as JSON instead of a summary")
    parser.add_argument(
        "--answer", metavar="KEY=VALUE", type=_answer, action="append", default=[], help="answer or correct a decision"
    )


def run(arguments: Namespace) -> int:
    # The records' fields give the headers and ranges. No database is opened, and the user's data folder is left alone.
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(PRESSUREGUARD_DATA_DIR=scratch, DATABASE_URL="", REDIS_URL="", PRESSUREGUARD_URL="")
        django_start()
    from apps.core.sizes import LARGEST_FILE_MB, MEGABYTE
    from apps.core.spreadsheets.understanding import Understanding, UnreadableError
    from apps.imports.kinds import KINDS as DEFINITIONS

    understanding = Understanding(date.today(), dict(arguments.answer), only_sheet=arguments.sheet)
    read = DEFINITIONS[arguments.kind].read
    assert read
    try:
        with arguments.file.open("rb") as file:
            rows = list(read(file.read(LARGEST_FILE_MB * MEGABYTE + 1), understanding))
        faults = _faults(understanding, has_rows=bool(rows))
    except OSError as error:
        faults = [f"It cannot be opened: {error.strerror}."]
    except UnreadableError as error:
        faults = [str(error)]
    if faults:
        print(f"{arguments.file} was not read:", *faults, sep="\n", file=sys.stderr)
        return BAD_INPUT
    result = {
        "rows": [values for values, _origin, _more in rows],
        "skipped": [each._asdict() for each in understanding.skipped],
        "warnings": _warnings(understanding),
        "origins": [origin._asdict() | more for _values, origin, more in rows],
        "decisions": {key: each.value for key, each in understanding.decisions.items()},
    }
    show(json.dumps(result, indent=2, default=date.isoformat) if arguments.json else _summary(result))
    return 0


def _hint(decision: "Decision") -> str:
    if decision.key == "sheet":
        names = ", ".join(name for name, label in decision.options.items() if name == label)
        return f"{decision.note} Add --sheet NAME, with NAME one of: {names}"
    values = "|".join(decision.options) or "YYYY-MM-DD"
    return f"{decision.label}: {decision.note} Add --answer '{decision.key}=VALUE', with VALUE one of: {values}"


def _faults(understanding: "Understanding", *, has_rows: bool) -> list[str]:
    decisions = understanding.decisions
    refused = [
        key for key, value in understanding.answers.items() if key not in decisions or decisions[key].value != value
    ]
    faults = understanding.problems + [_hint(each) for each in decisions.values() if not each.value]
    faults += [f"--answer {key}={understanding.answers[key]} fits no decision about this file." for key in refused]
    if not faults and not has_rows:
        rejected = [f"Line {each.line}: {each.message}" for each in understanding.skipped if each.rejected]
        return ["No row could be read.", *rejected[:_ROWS_SHOWN]]
    return faults


def _warnings(understanding: "Understanding") -> list[dict[str, str]]:
    assumed = [
        {
            "code": f"{each.key.partition(':')[0]}_assumed",
            "message": f"{each.label}: assumed “{each.options[each.value]}”. {each.note}".strip(),
        }
        for each in understanding.decisions.values()
        if each.status == "assumed"
    ]
    return assumed + [each._asdict() for each in understanding.remarks]


def _summary(result: dict[str, Any]) -> str:
    rows, rejected = result["rows"], [each for each in result["skipped"] if each["rejected"]]
    lines = [
        f"Rows read: {len(rows)}. Rejected: {len(rejected)}. Passed over: {len(result['skipped']) - len(rejected)}.",
        "",
    ]
    lines += [f"{key} = {value}" for key, value in result["decisions"].items()]
    lines += [
        "",
        *(", ".join(f"{key} {value}" for key, value in row.items() if value != "") for row in rows[:_ROWS_SHOWN]),
    ]
    lines += [f"… and {len(rows) - _ROWS_SHOWN} more: see --json"] if len(rows) > _ROWS_SHOWN else []
    lines += [
        f"Rejected, {each['sheet']} line {each['line']}: {each['message']}".replace("  ", " ") for each in rejected
    ]
    return "\n".join(lines + [f"Warning: {each['message']}" for each in result["warnings"]])
