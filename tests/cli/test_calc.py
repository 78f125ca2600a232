import json
import os
import re
import subprocess
import sys
from argparse import ArgumentParser

import pytest

from pressureguard.cli import calc
from pressureguard.engine import calculate
from tests.engine.reference import CASES, case_names, load_case

NOZZLE = load_case("thickness/el-merk-cn3a")["input"]


@pytest.fixture
def command(capsys):
    def run(*words):
        parser = ArgumentParser()
        calc.add_arguments(parser)
        status = calc.run(parser.parse_args(list(map(str, words))))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def file(tmp_path):
    return tmp_path / "input.json"


def test_thickness_summary_gives_the_verdict(command):
    status, out, err = command("thickness", CASES / "thickness/el-merk-cn3a.json")
    assert (status, err) == (0, "")
    assert re.search(r"Status +overdue", out)
    assert re.search(r"Retirement date +2028-05-08", out)


def test_thickness_summary_hides_no_doubt(command):
    _, out, _ = command("thickness", CASES / "thickness/data-quality.json")
    assert "- Doubtful readings: 7." in out
    assert re.search(r"No usable reading +MILS", out)
    assert re.search(r"Flags\nINCH .* below minimum +unit suspect", out)


def test_consequence_summary_gives_figures_with_their_categories(command):
    _, out, _ = command("rbi-consequence", CASES / "rbi-consequence/slug-catcher.json")
    assert "516.8 m2 (category C)" in out
    assert re.search(r"65,7\d\d,\d\d\d USD \(category E\)", out)


@pytest.mark.parametrize("name", [name for name in case_names() if "refuse" not in load_case(name)])
def test_every_case_has_a_summary(command, name):
    status, out, _ = command(load_case(name)["method"], CASES / f"{name}.json")
    assert status == 0
    assert not re.search(r"\bNone\b|\bnan\b|[{}]", out)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_json_is_the_whole_result_in_any_encoding(command, file, encoding):
    file.write_text(json.dumps(NOZZLE), encoding=encoding)
    status, out, _ = command("thickness", file, "--json")
    assert (status, json.loads(out)) == (0, calculate("thickness", NOZZLE))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is not valid JSON"),
        (b'{\n"date": 1,}', "line 2"),
        (b'{"component": {"code": 1, "code": 2}}', "gives the key code twice"),
        (b'{"date": NaN}', "holds NaN"),
        (b'{"date": -Infinity}', "holds -Infinity"),
        (b'{"measurement_tolerance_mm": 1e999}', "measurement_tolerance_mm must be a finite number"),
        (b'{"measurement_tolerance_mm": ' + b"9" * 400 + b"}", "measurement_tolerance_mm must be"),
        (b'{"name": "d\xe9canteur"}', "save it as UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (b"9" * 5000, "too long"),
        (b"[]", "input must be an object"),
        (b"null", "input must be an object"),
        (b'{"method": "rbi", "input": {}}', "is a case for the method rbi, not thickness"),
        (json.dumps(NOZZLE | {"dat": 1}).encode(), "dat is not a known key"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_file_is_refused_with_the_reason(command, file, content, message):
    file.write_bytes(content)
    status, out, err = command("thickness", file)
    assert (status, out) == (2, "")
    assert err.startswith(str(file))
    assert message in err


def test_missing_file_or_a_folder_is_refused(command, file):
    for path in (file, file.parent):
        status, _, err = command("thickness", path)
        assert status == 2
        assert "cannot be read" in err


def test_unknown_method_is_refused(command, file):
    with pytest.raises(SystemExit, match="2"):
        command("thikness", file)


def test_runs_without_django_on_an_ascii_terminal(file):
    readings = [reading | {"location": "Piquage é"} for reading in NOZZLE["readings"]]
    file.write_text(json.dumps(NOZZLE | {"readings": readings}))
    script = (
        "import argparse, pathlib, sys; from pressureguard.cli import calc;"
        "calc.run(argparse.Namespace(method='thickness', file=pathlib.Path(sys.argv[1]), json=False));"
        "assert 'django' not in sys.modules"
    )
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([sys.executable, "-c", script, file], env=environment, capture_output=True, check=True)
    assert b"Piquage \\xe9" in done.stdout


def test_a_reader_that_leaves_early_is_no_error(file):
    file.write_text(json.dumps(NOZZLE))
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "pressureguard", "calc", "thickness", file]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
