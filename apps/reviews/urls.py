from django.urls import path

from apps.accounts.models import Site
from apps.core.urls import page_urls, record_urls
from apps.equipment.models import Component, Equipment
from apps.reviews import factor_list, factor_views, views

urlpatterns = [
    *page_urls("sites", Site, reviews=views.SiteReviewList, damage_facts=factor_list.SiteFactsList),
    *page_urls(
        "equipment",
        Equipment,
        review=views.ReviewPage,
        exposure=views.ExposurePage,
        decide=views.DecidePage,
        accept_proposals=views.AcceptPage,
        mechanism_add=views.HandPage,
    ),
    *page_urls("components", Component, exposure=views.ExposurePage),
    path(
        "equipment/<int:pk>/damage-facts/add/",
        factor_views.FactsAddPage.as_view(model=Equipment),
        name="damagefacts-add",
    ),
    *record_urls(
        "damage-facts", factor_views.DamageFactsForm, detail=factor_views.FactsPage, delete=factor_views.FactsDeletePage
    ),
]
