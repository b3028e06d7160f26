"""The signals that HAN sends."""

from django.dispatch import Signal

# Sent once when the site starts to serve: the moment to start background work.
serving = Signal()
