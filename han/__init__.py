"""HAN: a catalogue for manuscripts, archives and personal papers."""

import gc

# Records are millions of small objects without cycles. At the default pace, looking for cycles
# takes a fifth of an import or export, and a tenth of each command's start.
gc.set_threshold(400_000, 10, 10)
