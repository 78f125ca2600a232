from apps.accounts.models import Site
from apps.core.urls import page_urls
from apps.jobs.models import Job
from apps.jobs.views import JobList, JobPage

urlpatterns = [*page_urls("sites", Site, jobs=JobList), *page_urls("jobs", Job, detail=JobPage)]
