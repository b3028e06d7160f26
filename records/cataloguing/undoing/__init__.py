"""Undoing a change set as a whole, without overwriting what was done since.

`plan_undo` decides which records can go back, and changes nothing. `undo` carries that out, as a
new change set.
"""

from records.cataloguing.undoing.effects import UndoEffects, undo_effects
from records.cataloguing.undoing.plan import Obstacle, UndoPlan, plan_undo
from records.cataloguing.undoing.run import UndoResult, is_large, undo

__all__ = [
    "Obstacle",
    "UndoEffects",
    "UndoPlan",
    "UndoResult",
    "is_large",
    "plan_undo",
    "undo",
    "undo_effects",
]
