"""An invented gas plant, grown from a catalogue of one line an equipment. Its dates count back from a given day."""

from apps.demo.invented.description import plant
from apps.demo.invented.history import ASSESSED_AGO

__all__ = ["ASSESSED_AGO", "plant"]
