"""The `pressureguard` command as a real process, with a data folder and settings of its own."""

import subprocess
import sys
from pathlib import Path

from scripts.processes import PATIENCE_SECONDS, environment, running
from scripts.visitor import Visitor
from tests.plant import PASSWORD

CHECKOUT = Path(__file__).resolve().parent.parent
_COMMAND = [sys.executable, "-m", "pressureguard"]
_LOAD_SMALL_SITE = """
from apps.accounts.services import organisation_found
from apps.demo.loading import site_load
from tests.plant import make_user, small_site

user = make_user("administrator")
site_load(actor=user, organisation=organisation_found(user=user, name="Operator"), description=small_site())
"""


class Installation:
    def __init__(self, data_dir, **settings):
        self._options = {"env": environment(data_dir, **settings), "cwd": CHECKOUT}

    def start(self, *words, **options):
        return running([*_COMMAND, *words], **self._options, **options)

    def run(self, *words):
        command = [*_COMMAND, *words]
        return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, **self._options)

    def shell(self, code):
        done = self.run("manage", "shell", "--no-imports", "--command", code)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def administrator_of_small_site(self, server):
        """Loads the small site, and gives its administrator signed in at `server`."""
        # This waits for the server, which migrates the database.
        visitor = Visitor(server)
        self.shell(_LOAD_SMALL_SITE)
        visitor.sign_in("administrator@example.com", PASSWORD)
        return visitor


def start_assessment(visitor, **options):
    """Gives the API path of the job."""
    site = visitor.api("sites/")["results"][0]
    return f"jobs/{visitor.api('assessments/', 'POST', site=site['id'], **options)['id']}/"


def finished(visitor, job, runner):
    """The job once it has ended. Fails with the output of `runner` if that process ends first."""
    runner.wait_until(lambda: visitor.api(job)["finished_at"])
    return visitor.api(job)
