"""The production layout as real processes: web server, Celery worker, scheduler, Redis and PostgreSQL."""

from contextlib import closing

import psycopg2
from redis import Redis

from scripts import servers
from tests.commands import Installation, finished, start_assessment


def age_jobs(database_url):
    with closing(psycopg2.connect(database_url)) as connection, connection, connection.cursor() as cursor:
        cursor.execute("UPDATE jobs_job SET heard_at = heard_at - interval '1 hour'")


def test_a_worker_runs_an_assessment_and_the_sweep_sends_a_lost_one_again(tmp_path):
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

            with product.start("worker", "--concurrency", "1") as worker:
                (assessment,) = finished(visitor, sent, worker)["result"]["assessments"]
                assert visitor.api(f"assessments/{assessment}/")["result"]["components"][0]["name"] == "Shell"
                assert worker.wait_for(r"Task jobs\.run\S+ succeeded")
                assert visitor.api(lost)["state"] == "queued"

                age_jobs(database_url)
                with product.start("scheduler") as scheduler:
                    assert finished(visitor, lost, scheduler)["state"] == "succeeded"
                    assert scheduler.stop() == 0
                assert visitor.api("assessments/")["count"] == 2
                assert worker.stop() == 0
