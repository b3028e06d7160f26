"""The table of the tree. This is the only module that knows django-mptt."""

from typing import TYPE_CHECKING

from django.db import models

from records.models import Record
from records.models.columns import KeyField

if TYPE_CHECKING:
    from django.db.models import Model as MPTTModel
else:
    from mptt.models import MPTTModel


class Node(MPTTModel):  # type: ignore[django-manager-missing]
    """A live record's place. A tree's id is its root's system number, so roots never reorder."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="node")
    parent = models.ForeignKey(
        "self", models.DO_NOTHING, null=True, related_name="children", db_index=False
    )
    sort_key = KeyField()
    # django-mptt's own columns, declared to leave out its index on `tree_id` alone.
    tree_id = models.PositiveIntegerField()
    lft = models.PositiveIntegerField()
    rght = models.PositiveIntegerField()
    level = models.PositiveIntegerField()

    class Meta:
        indexes = [
            models.Index(fields=["parent", "sort_key", "record"], name="node_siblings"),
            models.Index(fields=["tree_id", "lft"], name="node_order"),
        ]

    def __str__(self) -> str:
        return str(self.pk)


def insert_leaf(number: int, sort_key: str, parent: Node) -> None:
    """Add a node. The caller holds the write lock and has just read `parent`, as mptt trusts it."""
    later = models.Q(sort_key__gt=sort_key) | models.Q(sort_key=sort_key, record__gt=number)
    siblings = Node.objects.filter(later, parent=parent, sort_key__gte=sort_key)
    following = siblings.order_by("sort_key", "record_id").first()
    target, position = (following, "left") if following else (parent, "last-child")
    node = Node(record_id=number, sort_key=sort_key)
    node.insert_at(target, position, save=True, allow_existing_pk=True, refresh_target=False)  # type: ignore[attr-defined]
