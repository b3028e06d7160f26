"""New shelfmarks and numbering for all units below one, from a pattern.

pattern = Pattern(stem="NL 5 : ", first="01-01")
plan = plan_renumbering(viewer, 101, pattern)  # changes nothing
renumber(viewer, 101, pattern, previewed=plan.digest)
"""

from archival.arranging.renumbering.applying import PreviewOutdated, renumber
from archival.arranging.renumbering.numbering import BOUND, Pattern
from archival.arranging.renumbering.plan import RenumberingPlan, plan_renumbering

__all__ = ["BOUND", "Pattern", "PreviewOutdated", "RenumberingPlan", "plan_renumbering", "renumber"]
