import json
import signal
import socket
from urllib.error import HTTPError

import pytest

from scripts.processes import LOOPBACK, free_port
from scripts.visitor import Visitor
from tests.commands import Installation, finished, start_assessment

SERVE = ("serve", "--port", "0")
MAKE_TOKEN = """
from apps.accounts.tokens import token_create
from tests.plant import make_user
print(token_create(user=make_user("engineer"), name="tests"))
"""


def refusal(done):
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    return line


def test_migrates_runs_jobs_itself_and_stops_on_ctrl_c(tmp_path):
    product = Installation(tmp_path)
    with product.start(*SERVE) as server:
        visitor = product.administrator_of_small_site(server)
        assert finished(visitor, start_assessment(visitor), server)["state"] == "succeeded"
        assert server.stop(signal.SIGINT) == 0
        assert "Traceback" not in server.output


def test_behind_a_proxy_its_links_have_the_public_scheme_and_no_other_host(tmp_path):
    product = Installation(tmp_path, PRESSUREGUARD_URL="https://rbi.example.com")
    with product.start(*SERVE) as server:
        visitor = Visitor(server)
        token = f"Bearer {product.shell(MAKE_TOKEN)}"
        routes = json.loads(visitor.fetch("/api/v1/", host="rbi.example.com", authorization=token))
        assert routes["sites"] == "https://rbi.example.com/api/v1/sites/"
        with pytest.raises(HTTPError, match="400"):
            visitor.fetch("/api/v1/", host="another.example.com", authorization=token)


def test_a_port_in_use_is_one_line(tmp_path):
    with socket.create_server((LOOPBACK, 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port} is in use" in refusal(Installation(tmp_path).run("serve", "--port", str(port)))


def test_an_unreachable_database_is_one_line_without_its_password(tmp_path):
    product = Installation(tmp_path, DATABASE_URL=f"postgres://user:hush@{LOOPBACK}:{free_port()}/records")
    line = refusal(product.run(*SERVE))
    assert "the database cannot be used" in line
    assert "hush" not in line


@pytest.mark.parametrize("name", ["PRESSUREGUARD_URL", "DATABASE_URL"])
def test_a_setting_that_is_no_address_is_named(tmp_path, name):
    assert f"{name} must be an address" in refusal(Installation(tmp_path, **{name: "nonsense"}).run(*SERVE))


def test_a_worker_without_redis_says_that_none_is_needed(tmp_path):
    assert "REDIS_URL is not set" in refusal(Installation(tmp_path).run("worker"))
