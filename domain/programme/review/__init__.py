"""The one way in which a change reaches the tasks: proposed, then accepted, altered or declined."""
