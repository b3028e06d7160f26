"""The authority file, and the tracking of which records use an authority or a vocabulary term."""
