"""What people call sectors, and finding a sector by those words. The words and short names are model-labelled."""

from ccge.tables.naming.everyday import english_names, everyday_words, short_names
from ccge.tables.naming.search import find_sectors, one_sector

__all__ = ["english_names", "everyday_words", "find_sectors", "one_sector", "short_names"]
