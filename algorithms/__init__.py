"""Mathematics on arrays and small dataclasses: no Qt, no files, no project. Private."""
