"""Install the product as a user would, in a clean environment outside the checkout, and walk through its demo.

`python -m scripts.check_install wheel` builds the sdist and, from that, the wheel. `git` installs the last commit.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from urllib.parse import urljoin

from scripts.processes import environment, running
from scripts.visitor import Visitor, printed_sign_ins

CHECKOUT = Path(__file__).resolve().parent.parent


def install(source: str, folder: Path) -> Path:
    """Gives the installed command."""
    requirement = f"git+{CHECKOUT.as_uri()}"
    if source == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--quiet", "--outdir", folder, CHECKOUT], check=True)
        requirement = str(next(folder.glob("*.whl")))
    venv.create(folder / "venv", with_pip=True, symlinks=True)
    programs = folder / "venv" / "bin"
    # As constraints the pins install nothing, so a dependency that pyproject.toml forgot is missed here too.
    pins = ["--constraint", str(CHECKOUT / "requirements.txt")]
    subprocess.run([str(programs / "pip"), "install", "--quiet", *pins, requirement], check=True, cwd=folder)
    return programs / "pressureguard"


def expect(what: str, holds: bool) -> None:
    if not holds:
        raise AssertionError(f"The installed product lacks {what}.")
    print(f"ok: {what}", flush=True)


def links(pattern: str, page: str) -> list[str]:
    return re.findall(f'(?:href|src)="({pattern})"', page)


def check_assets(visitor: Visitor, page: str) -> None:
    assets = {path: visitor.fetch(path) for path in links(r'/static/[^"]+', page)}
    expect("its stylesheets and scripts", "/static/css/base.css" in assets and all(assets.values()))
    font = re.findall(r'url\("([^"]+\.ttf)"\)', assets["/static/css/base.css"].decode())[0]
    expect("its font", visitor.fetch(urljoin("/static/css/", font)).startswith(b"\0\1\0\0"))
    expect("its French", "Tableau de bord" in visitor.page("/", "fr"))


def check_el_merk(visitor: Visitor) -> None:
    equipment = visitor.page("/search/?q=V08-1001-1")
    assessment = visitor.page(links(r"/assessments/\d+/", equipment)[0])
    expect("the El Merk assessment and its charts", "CN3A" in assessment and "mark-line" in assessment)
    expect("its plan's PDF", visitor.fetch(links(r"/plans/\d+/pdf/", assessment)[0]).startswith(b"%PDF"))


def check_demo(command: Path, folder: Path) -> None:
    with running([command, "demo", "--port", "0"], cwd=folder, env=environment(folder / "data")) as demo:
        try:
            visitor = Visitor(demo)
            home = visitor.sign_in(*printed_sign_ins(demo)["manager"])
            expect("its pages and both example sites", "El Merk" in home and "Invented gas plant" in home)
            check_assets(visitor, home)
            check_el_merk(visitor)
            expect("a clean stop", demo.stop() == 0 and "Traceback" not in demo.output)
        except Exception as error:
            error.add_note(f"The demo's output:\n{demo.output}")
            raise


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", choices=["wheel", "git"])
    source = parser.parse_args().source
    with tempfile.TemporaryDirectory(prefix="pressureguard-install-") as folder:
        check_demo(install(source, Path(folder)), Path(folder))


if __name__ == "__main__":
    main()
