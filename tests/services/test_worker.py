"""The production layout as real processes: web server, Celery worker, scheduler, Redis and PostgreSQL."""

import os
import signal
from contextlib import closing, contextmanager

import psycopg2
from redis import Redis

from scripts import servers
from tests.commands import Installation, finished, start_assessment

_GENERATE_PLANT = """
from apps.accounts.models import Organisation, User
from benchmarks.plant import plant_create

print(plant_create(actor=User.objects.get(), organisation=Organisation.objects.get(), equipment=16).pk)
"""
# How many equipment have each number of assessments, of plans and of history entries.
_COUNTS = """
SELECT (SELECT count(*) FROM rbi_assessment WHERE equipment_id = e.id),
       (SELECT count(*) FROM plans_plan WHERE equipment_id = e.id),
       (SELECT count(*) FROM core_change WHERE equipment_id = e.id AND site_id = %s), count(*)
FROM equipment_equipment e WHERE site_id = %s GROUP BY 1, 2, 3
"""


def sql(database_url, statement, *values):
    with closing(psycopg2.connect(database_url)) as connection, connection, connection.cursor() as cursor:
        cursor.execute(statement, values)
        return cursor.description and cursor.fetchall()


def age_jobs(database_url):
    for table in ("jobs_job", "jobs_batch"):
        sql(database_url, f"UPDATE {table} SET heard_at = heard_at - interval '1 hour'")


@contextmanager
def storing_held_up(database_url, site):
    """Locks an equipment of the second batch, which then waits in the middle of committing."""
    with closing(psycopg2.connect(database_url)) as connection, connection.cursor() as cursor:
        sixth = "SELECT id FROM equipment_equipment WHERE site_id = %s ORDER BY tag OFFSET 5 LIMIT 1"
        cursor.execute(f"SELECT 1 FROM equipment_equipment WHERE id = ({sixth}) FOR UPDATE", [site])
        yield lambda: sql(database_url, "SELECT 1 FROM pg_locks WHERE NOT granted")


def test_a_lost_message_and_a_killed_worker_leave_each_equipment_assessed_exactly_once(tmp_path):
    with servers.postgresql() as database_url, servers.redis() as redis_url, Redis.from_url(redis_url) as broker:
        product = Installation(
            tmp_path, DATABASE_URL=database_url, REDIS_URL=redis_url, DJANGO_SETTINGS_MODULE="tests.services.settings"
        )
        with product.start("serve", "--port", "0") as server:
            visitor = product.administrator_of_small_site(server)
            lost = start_assessment(visitor, rbi_date="2025-06-01")
            assert broker.delete("celery") == 1
            sent = start_assessment(visitor)
            assert broker.llen("celery") == 1
            assert visitor.api(sent)["state"] == "queued"

            with product.start("worker", "--concurrency", "1", start_new_session=True) as doomed:
                (assessment,) = finished(visitor, sent, doomed)["result"]["assessments"]
                assert visitor.api(f"assessments/{assessment}/")["result"]["components"][0]["name"] == "Shell"
                assert doomed.wait_for(r"Task jobs\.run\S+ succeeded")
                assert visitor.api(lost)["state"] == "queued"

                site = int(product.shell(_GENERATE_PLANT))
                with storing_held_up(database_url, site) as is_held_up:
                    run = f"jobs/{visitor.api('assessments/', 'POST', site=site)['id']}/"
                    doomed.wait_until(is_held_up)
                    os.killpg(doomed.child.pid, signal.SIGKILL)
                    assert [visitor.api(run)[key] for key in ("state", "steps_done")] == ["running", 4]

            age_jobs(database_url)
            with product.start("worker", "--concurrency", "2") as worker, product.start("scheduler") as scheduler:
                assert finished(visitor, lost, scheduler)["state"] == "succeeded"
                job = finished(visitor, run, worker)
                assert (scheduler.stop(), worker.stop()) == (0, 0)
            assert (job["state"], job["steps_done"], len(job["result"]["assessments"])) == ("succeeded", 16, 16)
            assert visitor.api("assessments/")["count"] == 2 + 16
            assert sql(database_url, _COUNTS, site, site) == [(1, 1, 2, 16)]
