"""HAN: a catalogue for manuscripts, archives and personal papers."""
