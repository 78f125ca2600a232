from apps.jobs.periodic import periodic_run_due, upkeep_run
from apps.jobs.runner import job_advance
from apps.jobs.services import job_send, jobs_sweep
from pressureguard.celery import app


@app.task(name="jobs.run")
def run(job_id: int) -> None:
    job_advance(job_id, on_more=job_send)


@app.task(name="jobs.sweep")
def sweep() -> None:
    jobs_sweep()


@app.task(name="jobs.periodic")
def periodic() -> None:
    periodic_run_due()


@app.task(name="jobs.upkeep")
def upkeep() -> None:
    upkeep_run()
