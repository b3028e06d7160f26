"""Undoing a change set as a whole, without overwriting what was done since."""

from records.cataloguing.undoing.plan import Obstacle, UndoPlan, plan_undo
from records.cataloguing.undoing.run import Undone, is_large, undo

__all__ = ["Obstacle", "UndoPlan", "Undone", "is_large", "plan_undo", "undo"]
