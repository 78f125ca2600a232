"""What every document shares: its header, its language and the way to a PDF."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils import timezone, translation

from apps.core.exports import download
from pressureguard import __version__
from pressureguard.paths import ASSETS_DIR

STYLESHEET = ASSETS_DIR / "static" / "css" / "print.css"


class Header(NamedTuple):
    """Printed on every page. `marks` say why the document may not be relied on as it stands."""

    title: str
    name: str
    tag: str
    site: str
    date: str
    inspector: str
    revision: int
    marks: list[str]


@dataclass(frozen=True)
class Document:
    """`template` extends reports/base.html."""

    template: str
    file_name: str
    header: Header
    context: dict[str, Any]

    def html(self) -> str:
        shared = {
            "header": self.header,
            "language": translation.get_language(),
            "printed_at": timezone.now(),
            "software_version": __version__,
        }
        return render_to_string(self.template, self.context | shared)


def pdf_of(html: str) -> bytes:
    """Only `data:` addresses are read. Any other stops the printing, so that no part goes missing unnoticed."""
    # Imported late: it needs Pango from the system, and everything else must run without.
    import weasyprint

    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    stylesheet = weasyprint.CSS(string=STYLESHEET.read_text(encoding="utf-8"), url_fetcher=fetcher)
    return bytes(weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(stylesheets=[stylesheet]))


def pdf_download(build: Callable[[], Document], language: str | None) -> HttpResponse:
    """The document is built inside `language`, which is the interface's unless given."""
    with translation.override(language or translation.get_language()):
        document = build()
        return download(pdf_of(document.html()), "application/pdf", f"{document.file_name}.pdf")
