from apps.equipment.models.components import Component, Location
from apps.equipment.models.damage import DamageFacts
from apps.equipment.models.equipment import Equipment
from apps.equipment.models.loops import CorrosionLoop, Toxic
from apps.equipment.models.materials import Material, MaterialStrength
from apps.equipment.models.units import Unit

__all__ = [
    "Component",
    "CorrosionLoop",
    "DamageFacts",
    "Equipment",
    "Location",
    "Material",
    "MaterialStrength",
    "Toxic",
    "Unit",
]
