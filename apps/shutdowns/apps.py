from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ShutdownsConfig(AppConfig):
    name = "apps.shutdowns"

    def ready(self) -> None:
        from apps.core.dues import SOURCES, DueSource
        from apps.jobs.kinds import KINDS
        from apps.shutdowns import accepting, dues, planning

        KINDS.update({each.KIND: each.DEFINITION for each in (planning, accepting)})
        SOURCES["shutdowns"] = DueSource(_("Shutdown"), dues.coming_shutdowns)
