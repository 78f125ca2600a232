"""The Celery application. Messages carry a job's id and nothing else."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pressureguard.settings")
app = Celery("pressureguard")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
