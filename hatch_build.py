"""At build time: compile the translations, and put the product's own files inside the wheel's package."""

from pathlib import Path
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ASSETS = ("templates", "static", "locale", "fixtures")


class AssetsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        for source in root.glob("locale/*/LC_MESSAGES/*.po"):
            with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
                write_mo(compiled, read_po(text, abort_invalid=True))
        # An editable install reads them from the checkout: see pressureguard/paths.py.
        if version != "editable":
            build_data["force_include"] |= {str(root / name): f"pressureguard/{name}" for name in ASSETS}
