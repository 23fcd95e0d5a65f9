"""What is read or proposed, laid over the logbook and the asset list."""

from collections.abc import Sequence

from domain.core.estimates import Basis, Origin
from domain.core.project import Project
from domain.plant.asset_types import proposed_types
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import NameSource, named_rows
from domain.subject import Derived, Overlay
from domain.text.translation import Wording

_READ = Origin(Basis.ESTIMATED, Wording("name_from_text", "read from the description")())
_RULED = Origin(Basis.ESTIMATED, Wording("name_from_rule", "from an assignment rule")())


def _on_logbook(project: Project) -> Sequence[Derived]:
    rows = named_rows(project)
    origins = [_RULED if row.source is NameSource.RULE else _READ for row in rows]
    return [
        Derived(Event.component, [row.component for row in rows], origins),
        Derived(Event.position, [row.position if row.component else None for row in rows], [_READ] * len(rows)),
    ]


def _on_assets(project: Project) -> Sequence[Derived]:
    proposed = proposed_types(project)
    rows = [proposed.get(asset or "") for asset in project[ASSETS][Asset.asset]]
    types = [row.asset_type if row else None for row in rows]
    return [Derived(Asset.asset_type, types, [row.origin if row else None for row in rows])]


OVERLAYS = (Overlay(LOGBOOK, _on_logbook), Overlay(ASSETS, _on_assets))
