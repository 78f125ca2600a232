"""Real Chromium against the live server."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from django.db import connection
from playwright.sync_api import expect, sync_playwright

from apps.jobs.embedded import JobThread
from tests.commands import Installation
from tests.plant import PASSWORD

# Keeps Chromium from calling home.
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django would take for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
        assert program, "Chromium is not installed: run `make test`"
        yield playwright.chromium.launch(executable_path=program, args=[*OFFLINE, "--disable-gpu"])


@pytest.fixture
def job_runner(live_server, settings, tmp_path):
    """A real Celery worker when the suite has a Redis; otherwise the server's own thread."""
    if settings.REDIS_URL:
        database = urlsplit(os.environ["DATABASE_URL"])._replace(path=connection.settings_dict["NAME"]).geturl()
        with Installation(tmp_path, DATABASE_URL=database, REDIS_URL=settings.REDIS_URL).start(
            "worker", "--concurrency", "1"
        ) as worker:
            worker.wait_for("ready")
            yield
        return
    thread = JobThread()
    thread.start()
    yield
    thread.stop()


@pytest.fixture
def visit(browser, live_server):
    """visit(user) is a page on which that user has signed in. Any script error or foreign request fails the test."""
    contexts, faults = [], []

    def open_page(user=None, width=1400, language="en"):
        context = browser.new_context(
            base_url=live_server.url, viewport={"width": width, "height": 900}, locale=language
        )
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on(
            "request", lambda request: request.url.startswith((live_server.url, "data:")) or faults.append(request.url)
        )
        page.goto("/")
        if user:
            page.locator("[name=login]").fill(user.email)
            page.locator("[name=password]").fill(PASSWORD)
            page.locator("button.primary").click()
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
