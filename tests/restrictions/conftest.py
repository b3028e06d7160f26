from tests.imports.conftest import file_of, imported

__all__ = ["file_of", "imported"]
