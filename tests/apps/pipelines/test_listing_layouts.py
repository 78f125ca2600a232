"""Listings as vendors write them. No database."""

from datetime import time

import numpy as np
import pytest

from apps.pipelines.runs.reading.listings import plain_rows, run_in
from apps.pipelines.runs.reading.words import kind_of
from apps.pipelines.runs.vendor_files import vendor_csv, vendor_xlsx
from pressureguard.engine import calculate
from pressureguard.engine.pipelines.matching.generator import Scenario, generate_runs
from tests.spreadsheets import FORMS, as_text, as_xlsx, grid, understanding

METRIC = grid("""
log dist. [m] | component / anomaly identification | joint number | joint length [m] | wt nom [mm] | up weld dist. [m] | clock | depth [%] | length [mm] | width [mm] | surface location
1200.0  | Weld               | 110 | 12.25 | 7.92 |       |       |    |     |    |
1203.81 | Corrosion          |     |       |      | -3.81 | 04:30 | 35 | 127 | 50.8 | EXT
1205.5  | Dent               |     |       |      | -5.5  | 12:10 | 2  | 200 | 150 |
1212.25 | Weld               | 120 | 11.8  | 9.52 |       |       |    |     |    |
1213.0  | Corrosion cluster  |     |       |      | -0.75 | 12:15 | 62 | 254 | 76.2 | INT
1219.4  | Valve              |     |       |      |       |       |    |     |    |
""")  # noqa: E501
FIRST = {"depth_percent": 35, "length_mm": 127, "width_mm": 50.8, "clock_position": "04:30", "surface": "external"}
SECOND = {"depth_percent": 62, "length_mm": 254, "width_mm": 76.2, "clock_position": "00:15", "surface": "internal"}


def read(content, sheet=None, **answers):
    understood = understanding(**answers)
    understood.only_sheet = sheet
    content = content.encode() if isinstance(content, str) else content
    return [values for values, _origin, _more in plain_rows(content, understood)], understood


def having(understood, status):
    return {each.key: each.value for each in understood.with_status(status)}


def rejected(understood):
    return {each.line: each.message for each in understood.skipped if each.rejected}


@pytest.mark.parametrize("form", ["utf-8", "utf-8 with a mark", "utf-16 with tabs", "xlsx", "xls"])
def test_a_metric_tally(form):
    rows, understood = read(FORMS[form](METRIC))
    assert rows == [
        {"id": "3", "distance_m": 1203.81, "wall_thickness_mm": 7.92, **FIRST},
        {"id": "6", "distance_m": 1213, "wall_thickness_mm": 9.52, **SECOND},
    ]
    assert [(each.line, each.code) for each in understood.skipped] == [
        (2, "weld"),
        (4, "dent"),
        (5, "weld"),
        (7, "fitting"),
    ]
    assert not having(understood, "assumed")
    assert "Dent or deformation × 1" in understood.remarks[-1].message
    line = {"outside_diameter_mm": 609.6, "grade": "x52", "maop_mpa": 6}
    assert calculate("metal-loss", line | {"defects": rows})["summary"]["defect_count"] == 2


def test_welds_place_the_other_rows():
    listing = run_in(as_text(METRIC), understanding()).listing()
    assert listing.welds.distance_m.tolist() == [1200, 1212.25]
    assert (listing.defects.joint.tolist(), listing.defects.weld_distance_m.tolist()) == (["110", "120"], [3.81, 0.75])
    assert (listing.others.kind.tolist(), listing.others.weld_distance_m.tolist()) == (["dent", "fitting"], [5.5, 7.15])


def us_workbook():
    old = ["J. no.", "t [in]", "to u/s w. [ft]", "log dist. [ft]", "Height [ft]", "event", "depth [%]"]
    old += ["ID Reduction [%]", "length [in]", "width [in]", "o'clock", "internal"]
    new = [
        "Joint\nNumber",
        "WT\n[in]",
        "Distance to U/S GW \n[ft]",
        "Distance to D/S GW \n[ft]",
        "ILI Wheel Count \n[ft.]",
    ]
    new += ["Event Description", "ID/OD", "Metal Loss Depth \n[%]", "Metal Loss Depth \n[in]"]
    new += [
        "Metal Loss Depth + Tolerance\n[%]",
        "Dent Depth\n [%]",
        "Length \n[in]",
        "Width\n [in]",
        "O'clock\n[hh:mm]",
    ]
    new += ["Seam Position\n[hh:mm]", "Evaluation Pressure [PSI]", "SMYS\n[PSI]", "Mod B31G Pburst [PSI]", "Temp. [°F]"]
    return as_xlsx(
        {
            "Summary": [["Start Date", "Vendor", "Tool Type"], ["2007-06-19", "A", "MFL"]],
            "2007": [
                old,
                [10, 0.375, 0, 990, 500, "Girth Weld"],
                ["", "", -10, 1000, 500, "metal loss", 35, "", 5, 2, time(4, 30), "NO"],
                ["", "", -11, 1001, 500, "metal loss-manufacturing anomaly", 12, "", 1, 1, time(3), "YES"],
                ["", "", -20, 1010, 500, "Cluster", 62, "", 10, 3, time(12, 15), "YES"],
            ],
            "2022": [
                new,
                [
                    10,
                    0.375,
                    10,
                    30,
                    1000,
                    "Metal Loss",
                    "External",
                    35,
                    0.131,
                    45,
                    "",
                    5,
                    2,
                    time(4, 30),
                    time(1),
                    1000,
                    65000,
                ],
                [10, 0.375, 12, 28, 1002, "Dent with Metal Loss", "External", 20, 0.075, 30, 1.2, 5, 2, time(6)],
            ],
        }
    )


def test_us_units_and_a_sheet_for_each_run():
    content = us_workbook()
    rows, understood = read(content)
    assert (rows, list(understood.decisions["sheet"].options), understood.is_settled) == (
        [],
        ["2007", "2022", "*"],
        False,
    )

    rows, understood = read(content, "2007")
    common = {"wall_thickness_mm": 9.525, "elevation_m": 152.4}
    assert rows == [
        {"id": "3", "distance_m": 304.8, **FIRST, **common},
        {"id": "5", "distance_m": 307.848, **SECOND, **common},
    ]
    assert [each.code for each in understood.skipped] == ["weld", "manufacturing"]

    [row], understood = read(content, "2022")
    pressures = {"pressure_mpa": pytest.approx(6.894757), "smys_mpa": pytest.approx(448.1592)}
    assert row == {"id": "2", "distance_m": 304.8, "wall_thickness_mm": 9.525, **FIRST, **pressures}
    assert (understood.skipped[0].message, having(understood, "assumed")) == ("Dent or deformation: not assessed.", {})


def test_french_headers_under_a_title_with_a_row_of_units():
    text = (
        "Inspection en ligne du 14/05/2023\n\n"
        "Distance d'inspection;Type;Identification;Classification;Localisation en Surface;Position Angulaire;"
        "Épaisseur de la paroi;Longueur;Largeur;Profondeur Maximale;Nuance\n"
        "[km];;;;;[hh:mm];[mm];[mm];[mm];[%];\n"
        "138,3249;Anomalie 45414;Cluster de corrosion;Général;Extérieur;4h30;6,35;127;50,8;35;API 5L X42\n"
        "138,33;Anomalie 45415;Fissure;;Extérieur;4h30;6,35;30;2;15;X42\n"
        "138,3312;Soudure 12;;;;;6,35;;;;X42\n"
        "Total : 3\n"
    )
    [row], understood = read(text.encode("cp1252"))
    assert row == {
        "id": "45414",
        "distance_m": 138324.9,
        "wall_thickness_mm": 6.35,
        "smys_mpa": 289.6,
        "smts_mpa": 413.7,
        **FIRST,
    }
    assert [each.code for each in understood.skipped] == ["crack", "weld", "summary"]


@pytest.mark.parametrize(
    ("header", "cells", "depths", "status"),
    [
        ("Depth [%]", ["35", "8"], [35, 8], "found"),
        ("Depth [%]", ["0.35", "0.08"], [35, 8], "assumed"),
        ("d/t", ["0.35", "0.08"], [35, 8], "assumed"),
        ("Depth", ["55", "8"], [55, 8], "assumed"),
        ("Depth", ["3.5", "8"], None, "open"),
        ("Depth", ["0.35", "0.08"], None, "open"),
        ("Depth", ["35 %", "0.5%"], [35, 0.5], None),
        ("Depth (% WT)", ["35", "<10"], [35, 10], "found"),
        ("Depth [mm]", ["2.8", "0.64"], [35, 8], None),
    ],
)
def test_the_form_of_a_depth_is_never_guessed_silently(header, cells, depths, status):
    rows, understood = read(f"Distance [m];Wall [mm];Length [mm];{header}\n10;8;20;{cells[0]}\n20;8;20;{cells[1]}")
    assert getattr(understood.decisions.get("depth_form"), "status", None) == status
    assert understood.is_settled == (depths is not None)
    assert depths is None or [each["depth_percent"] for each in rows] == depths


@pytest.mark.parametrize(
    ("header", "cells", "is_assumed"),
    [
        ("Clock", ["4:30:00 AM", "11:45"], False),
        ("Orientation [deg]", ["135", "352.5"], False),
        ("Orientation", ["135", "352.5"], True),
        ("Clock", ["4.5", "11.75"], True),
        ("Clock", ["0.1875", "0.489583"], True),
    ],
)
def test_clock_positions(header, cells, is_assumed):
    rows, understood = read(f"Distance [m];Depth [%];Length [mm];{header}\n10;20;30;{cells[0]}\n20;20;30;{cells[1]}")
    assert [each["clock_position"] for each in rows] == ["04:30", "11:45"]
    assert bool(having(understood, "assumed")) == is_assumed


def test_every_row_is_accounted_for():
    lines = [
        "Id;Distance [m];Description;Depth [%];Length [mm];Clock",
        "A;10;Corrosion;35;40;03:00",
        "B;11;Corrosion;3O;40;03:00",
        "C;12;Corrosion;135;40;03:00",
        "D;13;Corrosion;0.35;40;03:00",
        "E;14;Corrosion;35;-40;03:00",
        "F;15;Corrosion;35;40;03:75",
        ";;Perte de métal;35;40;03:00",
        "H;17;Corrosion;n/a;40;03:00",
        "I;-2;Corrosion;35;40;03:00",
        "J;19;Blip;35;40;03:00",
        "A;20;Corrosion;41;40;-",
        "L;21;Corrosion;35;40;03:00;stray",
        "M;km 22;Valve;;;",
        "Mean;15;;35;40;",
    ]
    rows, understood = read("\n".join(lines))
    assert [each["id"] for each in rows] == ["A", "A/12"]
    says = {
        3: "not a",
        4: "from 0 to 100",
        5: "fraction",
        6: "above 0",
        7: "clock",
        8: "distance is missing",
        13: "more cells",
    }
    says[14] = "“km 22” is not a number"
    assert {line: says[line] in message for line, message in rejected(understood).items()} == dict.fromkeys(says, True)
    apart = {each.line: each.code for each in understood.skipped if not each.rejected}
    assert apart == {9: "unsized", 10: "off_the_line", 11: "other_anomaly", 15: "summary"}
    assert having(understood, "assumed") == {"value:kind:blip": "other_anomaly"}
    assert "J" in [each["id"] for each in read("\n".join(lines), **{"value:kind:blip": "metal_loss"})[0]]


def test_what_the_file_does_not_settle_is_asked():
    assert list(having(read("Odometer;Depth [%];Length [in]\n10;20;3")[1], "open")) == ["unit:odometer"]
    assert list(having(read("Distance [yd];Depth [%];Length [mm]\n10;20;3")[1], "open")) == ["unit:distance yd"]
    assert list(having(read("Distance [m];Depth [%];Length [mm]\n1,250;20;3")[1], "open")) == ["decimal_mark"]
    assert "“Length”" in read("Distance [m];Depth [%];Width [mm]\n10;20;3")[1].problems[0]
    assert read("Distance [m];Depth [mm];Length [mm]\n10;2;30")[0] == [
        {"id": "2", "distance_m": 10, "depth_mm": 2, "length_mm": 30}
    ]


@pytest.mark.parametrize(
    ("kind", "wordings"),
    {
        "metal_loss": "METAL LOSS|Metal loss at girth weld|Piqûre|Corrosion interne|Anomaly;Corrosion|"
        "Corroded area|Manque d'épaisseur",
        "weld": "GirthWeld|Soudure circulaire|GW|Weld;Bend begin|Weld;Change in wall thickness",
        "crack": "Stress corrosion cracking|Crack cluster|Fissure",
        "weld_anomaly": "Girth Weld Anomaly|Selective seam corrosion|Anomaly;Girth weld|Défaut de soudure|"
        "Girth weld lack of fusion|Weld porosity|Girth weld irregularity",
        "vague": "Bend anomaly|Defect under clamp",
        "manufacturing": "Seam Weld Manufacturing Anomaly|Metal loss mill|Défaut de laminage",
        "dent": "Dent with corrosion|Enfoncement",
        "fitting": "Cathodic Protection Point|Longitudinal weld|Area Start Sleeve|Above Ground Marker|Vanne|"
        "Joint isolant",
    }.items(),
)
def test_vendors_words(kind, wordings):
    found = {each: kind_of(*each.rpartition(";")[::2]) for each in wordings.split("|")}
    assert found == dict.fromkeys(found, kind)


@pytest.mark.parametrize(
    "write", [vendor_csv, lambda listing: vendor_xlsx({"Run": listing}, "us")], ids=["csv", "xlsx"]
)
def test_a_generated_run_comes_back_from_its_file(write):
    made, understood = generate_runs(Scenario(defect_count=60, start_m=1000, length_m=400)).later, understanding()
    found = run_in(write(made), understood).listing()
    assert not understood.with_status("assumed", "open")
    for key in ("distance_m", "depth_percent", "length_mm", "clock_hours", "wall_thickness_mm", "weld_distance_m"):
        assert getattr(found.defects, key) == pytest.approx(getattr(made.defects, key), abs=0.002)
    assert np.array_equal(found.defects.source_line, made.defects.source_line)
    assert np.array_equal(found.defects.joint, made.defects.joint)
    assert np.array_equal(found.others.kind, made.others.kind)


@pytest.mark.parametrize(
    "header",
    [
        *("Depth (remaining) [%]", "Depth (avg) [%]", "Depth (% OD)", "Depth [m]", "Wall thickness (remaining) [mm]"),
        *("Épaisseur (restante) [mm]", "Length (joint) [m]", "Distance (U/S weld) [m]", "Height [mm]"),
    ],
)
def test_another_quantity_under_a_like_header_is_not_taken(header):
    rows, understood = read(f"{header};Odometer [m];Length [mm];Depth (max) [% WT]\n4;10;20;50")
    assert (rows, understood.is_settled) == (
        [{"id": "2", "distance_m": 10, "depth_percent": 50, "length_mm": 20}],
        True,
    )


def test_two_columns_name_a_row_together_and_a_depth_makes_an_anomaly_of_a_weld():
    lines = ["1;Anomaly;Corrosion;30;20", "2;Anomaly;Dent;3;200", "3;Weld;;0;0", "4;Weld;;30;20", "5;Valve;;0;0"]
    rows, understood = read("\n".join(["Distance [m];Event;Anomaly type;Depth [%];Length [mm]", *lines]))
    assert [each["distance_m"] for each in rows] == [1]
    assert [each.code for each in understood.skipped] == ["dent", "weld", "weld_anomaly", "fitting"]
    assert having(understood, "assumed") == {"value:kind:weld:depth": "weld_anomaly"}


def test_metric_grades_are_known_and_two_depths_that_disagree_are_pointed_out():
    header = "Distance [m];Depth [%];Depth [mm];WT [mm];Length [mm];Grade"
    rows, understood = read(f"{header}\n1;25;2;8;20;L360MB\n2;10;6;8;20;L 450")
    assert [each["smys_mpa"] for each in rows] == [358.5, 448.2]
    assert {each.code: each.message for each in understood.remarks}["depths_differ"].endswith("lines 3.")


def test_a_remaining_wall_gives_the_depth_and_a_depth_beyond_sizing_is_the_whole_wall():
    lines = ["1;ML;8;6;20", "2;ML;;6;20", "3;ML;8;9;20"]
    rows, understood = read("\n".join(["Distance [m];Event;WT [mm];Remaining WT [mm];Length [mm]", *lines]))
    assert ([each["depth_percent"] for each in rows], [each.code for each in understood.skipped]) == (
        [25],
        ["unsized"] * 2,
    )
    assert read("Distance [m];Remaining wall [%];Length [mm];WT [mm]\n1;7;20;8")[1].problems
    rows, understood = read("Distance [m];Depth [%];Length [mm]\n1;>80;20\n2;35;20\n3;>20;20")
    assert ([each["depth_percent"] for each in rows], list(rejected(understood))) == ([100, 35], [4])
