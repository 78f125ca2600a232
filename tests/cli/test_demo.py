import re
import signal
import socket
from urllib.parse import urlencode

from django.urls import reverse

from apps.accounts.roles import Role
from pressureguard.cli import INTERRUPTED, web
from scripts.visitor import Visitor, printed_sign_ins
from tests.commands import Installation

DEMO = ("demo", "--port", "0")
NEW_PASSWORD = "a password of my own"


def change_password(visitor, old):
    form = {"oldpassword": old, "password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    visitor.fetch(reverse("account_change_password"), urlencode(form).encode())


def test_recovers_from_a_cut_first_run_and_then_keeps_what_the_user_changed(tmp_path):
    product = Installation(tmp_path)
    with product.start(*DEMO) as demo:
        demo.wait_for("Loading")
        assert demo.stop(signal.SIGINT) == INTERRUPTED
        assert "Traceback" not in demo.output

    with product.start(*DEMO) as demo:
        first = printed_sign_ins(demo)
        assert list(first) == Role.values
        engineer = Visitor(demo)
        assert re.search("<title>[^<]*El Merk", engineer.sign_in(*first["engineer"]))
        el_merk = engineer.api("sites/")["results"][0]
        engineer.api(f"sites/{el_merk['id']}/", "PATCH", name="El Merk, renamed")
        change_password(engineer, first["engineer"][1])
        assessments = engineer.api("assessments/")["count"]
        assert demo.stop() == 0

    with product.start(*DEMO) as demo:
        email = first["engineer"][0]
        assert printed_sign_ins(demo) == first | {"engineer": (email, "(the password you chose)")}
        engineer = Visitor(demo)
        engineer.sign_in(email, NEW_PASSWORD)
        names = [site["name"] for site in engineer.api("sites/")["results"]]
        assert names == ["El Merk, renamed", "Invented gas plant", "OB1 crude line"]
        assert engineer.api("assessments/")["count"] == assessments


def test_takes_the_next_port_when_the_first_is_in_use():
    with socket.create_server((web.LOOPBACK, 0)) as taken:
        port = taken.getsockname()[1]
        with web.listen(web.LOOPBACK, [port, 0]) as listener:
            assert listener.getsockname()[1] != port
