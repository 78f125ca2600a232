from datetime import date

import pytest
from playwright.sync_api import expect

from apps.rbi.models import Assessment
from tests.spreadsheets import as_xlsx, grid

pytestmark = pytest.mark.django_db(transaction=True)
EQUIPMENT = [
    ["Liste des capacités"],
    [
        *("Repère", "Désignation", "Unité", "Boucle", "Mise en service", "Pression de calcul", "P service (bar)"),
        *("Temp. de calcul (°C)", "Temp. de service (°C)", "Matériau", "Coef. de joint", "Volume (m3)"),
        *("Environnement", "Composant", "Diamètre intérieur (mm)", "Épaisseur nominale (mm)", "Calorifugé"),
    ],
    [
        *("V-201", "Ballon de détente", "Stabiliser", "Condensate", date(2015, 3, 1), 25, 20, 90, 60, "SA-516 70", 1),
        *(12, "dry", "Virole", "1 500", "20,0", "non"),
    ],
]
READINGS = """
FICHE D'INSPECTION UT
Tag N° :|V-201
Date de l'inspection :|2023-03-01

Zone|Point|Épaisseur mesurée (mm)||Moyenne
||12h|6h|
Virole|V1|19,2|18,4|18,8
|V2|19,6|n.m.|
|V3|l9,1||
"""


def upload(page, site, kind, rows):
    page.goto(site.url("imports"))
    page.get_by_role("link", name="Importer un fichier").click()
    page.get_by_label(kind).check()
    page.locator("[type=file]").set_input_files({"name": "données.xlsx", "mimeType": "", "buffer": as_xlsx(rows)})
    page.get_by_role("button", name="Lire le fichier").click()


def answer(page, answers):
    for question, choice in answers.items():
        page.get_by_label(question).select_option(label=choice)
        page.get_by_role("button", name="Actualiser l’aperçu").click()


def test_french_workbooks_become_a_new_assessment(visit, job_runner, site, engineer):
    page = visit(engineer, language="fr")
    upload(page, site, "Équipements et composants", EQUIPMENT)
    page.locator("#questions select").select_option(label="bar")
    page.get_by_role("button", name="Actualiser l’aperçu").click()
    answer(page, {"Résistances manquantes": "Les compléter", "Masses de fluide manquantes": "Les compléter"})
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    expect(page.get_by_role("link", name="Importer un autre fichier")).to_be_visible()

    upload(page, site, "Mesures d’épaisseur", grid(READINGS))
    answer(page, {"Points de mesure non enregistrés": "Les ajouter"})
    expect(page.locator("#rejected tbody")).to_contain_text("« l9,1 » n’est pas un nombre")
    page.get_by_role("button", name="Enregistrer sans les lignes rejetées").click()
    page.get_by_role("link", name="Évaluer le site").click()
    page.locator(".submit-bar button").click()
    page.get_by_role("main").get_by_role("link", name="Évaluations").click()
    expect(page.get_by_role("link", name="V-201").first).to_be_visible()

    (shell,) = Assessment.objects.get(equipment__tag="V-201").input["components"]
    assert (shell["design_pressure_mpa"], shell["inside_diameter_mm"], shell["last_thickness_mm"]) == (2.5, 1500, 18.4)
    # 1.6 mm in the eight years since first service.
    assert shell["mechanisms"]["thinning"]["corrosion_rate_mm_per_year"] == pytest.approx(0.2)
