from django.apps import AppConfig


class ReviewsConfig(AppConfig):
    name = "apps.reviews"

    def ready(self) -> None:
        from apps.equipment.services import components_copied
        from apps.reviews.services import decisions_carry, exposures_carry

        components_copied.connect(decisions_carry)
        components_copied.connect(exposures_carry)
