from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.urls import add_url, page_urls, record_urls
from apps.core.views.records import DetailPage
from apps.equipment.models import Equipment, Location
from apps.inspections import forms, views
from apps.inspections.models import Inspection

urlpatterns = [
    *page_urls("sites", Site, inspections=views.SiteInspectionList),
    *page_urls(
        "equipment",
        Equipment,
        inspections=views.InspectionList,
        readings=views.ReadingList,
        thickness=views.ThicknessPage,
        campaign=views.CampaignPage,
    ),
    add_url("equipment/<int:pk>/inspections/add/", forms.InspectionForm, _("Record an inspection")),
    *record_urls(
        "inspections",
        forms.InspectionForm,
        detail=DetailPage.as_view(model=Inspection, sections=forms.INSPECTION_SECTIONS),
    ),
    *page_urls("locations", Location, detail=views.LocationPage),
    add_url("locations/<int:pk>/readings/add/", forms.ReadingForm, _("Add a reading")),
    *record_urls("readings", forms.ReadingForm),
]
