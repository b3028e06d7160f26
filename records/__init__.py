"""Single records: their format, files and storage, and the pages that show and edit them."""

import sys

from records.former_names import FormerNameFinder

sys.meta_path.insert(0, FormerNameFinder())
