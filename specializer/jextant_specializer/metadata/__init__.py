"""What an output archive says of itself, for the agent. `docs/monitoring.md` has the format."""

from jextant_specializer.metadata.archives import FORMAT, RESOURCE, list_archives, listed_world

__all__ = ["FORMAT", "RESOURCE", "list_archives", "listed_world"]
