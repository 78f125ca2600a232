from apps.equipment.models.components import Component, Location
from apps.equipment.models.equipment import Equipment
from apps.equipment.models.plant import CorrosionLoop, Toxic, Unit

__all__ = ["Component", "CorrosionLoop", "Equipment", "Location", "Toxic", "Unit"]
