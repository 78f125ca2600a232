from django.utils.translation import gettext_lazy as _

from apps.core.urls import add_url, page_urls, record_urls
from apps.pipelines.digs import forms, views
from apps.pipelines.models import Pipeline

urlpatterns = [
    *page_urls("pipelines", Pipeline, digs=views.DigList, dig_measurements=views.MeasurementList),
    *record_urls("digs", forms.DigForm, detail=views.DigPage),
    add_url("digs/<int:pk>/measurements/add/", forms.MeasurementForm, _("Record a measurement")),
    *record_urls("dig-measurements", forms.MeasurementForm, history=None),
    add_url("digs/<int:pk>/repairs/add/", forms.RepairForm, _("Record a repair")),
    *record_urls("dig-repairs", forms.RepairForm, history=None),
]
