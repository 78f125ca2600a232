from apps.accounts.models import Site
from apps.core.urls import page_urls
from apps.risk import views

urlpatterns = page_urls(
    "sites", Site, risk=views.OverviewPage, risk_ranking=views.RankingPage, risk_groups=views.GroupsPage
)
