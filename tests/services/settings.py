"""The product's settings, with a sweep that a test need not wait half a minute for, and small batches."""

from pressureguard.settings import *  # noqa: F403
from pressureguard.settings import CELERY_BEAT_SCHEDULE

CELERY_BEAT_SCHEDULE["sweep-jobs"]["schedule"] = 1
ASSESSMENT_BATCH_EQUIPMENT = 4
