"""Resources and configurations: those that have tables, and those that the operations only mention."""

from collections.abc import Mapping

from app.formats.refusal import quoted
from app.formats.tables.cells.sheet import Place, Sheet
from app.formats.tables.cells.texts import split_assembly
from app.formats.tables.layout.names import squeeze
from app.formats.tables.rows.located import Cell, Document, Row, merge, warn_of_twins
from app.formats.tables.rows.typed import read_table
from app.formats.tables.rows.values import Reading
from app.formats.tables.schema import (
    ATTRIBUTE_PREFIX,
    CONFIGURATIONS,
    OPERATIONS,
    RESOURCES,
    UNITS,
    USUAL_KINDS,
    Column,
    Table,
)

_UNIT_STATE = ("configuration", "available_from")
_OTHER_COLUMNS = {squeeze(column.name) for column in OPERATIONS.columns}


class Floor:
    def __init__(self, sheets: Mapping[Table, Sheet], reading: Reading) -> None:
        self._findings = reading.findings
        self._resources: dict[str, Document] = {}
        self._assumed: list[Cell] = []
        self._configurations: dict[str, Document] = {}
        self._assemblies: dict[frozenset[str], str] = {}  # So that `H1+T1` finds `T1+H1`.

        pools = read_table(sheets.get(RESOURCES), RESOURCES, reading)
        self._lists_resources = bool(pools)
        for row in pools:
            self._add_pool(row, has_units=False)
        for row in read_table(sheets.get(UNITS), UNITS, reading):
            self._add_pool(row, has_units=True)
        self.kind_columns = self._kind_columns()
        named = read_table(sheets.get(CONFIGURATIONS), CONFIGURATIONS, reading, self.kind_columns)
        self._lists_configurations = bool(named)
        for row in named:
            self._add_configuration(row)

    def configuration_of(self, row: Row) -> Cell | None:
        """The configuration that a row names, or that its resources make up."""
        name, resources = row.cells.get("configuration"), self._resources_in(row)
        if resources:
            return self._define(name, resources)
        if name is None:
            detail = "The row needs a configuration, or resources under tester, handler, accessory or a kind."
            self._findings.error(row.place, "missing_value", detail)
            return None
        if name.value not in self._configurations and not self._lists_configurations:
            parts = [name.value] if name.value in self._resources else split_assembly(name.value)
            return self._define(name, [(Cell(part, name.place), None) for part in parts])
        return self.refer_to(name)

    def refer_to(self, name: Cell) -> Cell:
        """A floor's setup table may name assemblies like `T1+H2` that none of today's operations uses."""
        if name.value in self._configurations:
            return name
        parts = split_assembly(name.value)
        if not all(part in self._resources for part in parts):
            return name
        if known := self._assemblies.get(frozenset(parts)):
            return Cell(known, name.place)
        if self._lists_configurations:
            return name
        return self._define(name, [(Cell(part, name.place), None) for part in parts])

    def resources(self) -> list[Document]:
        if self._assumed:
            names = ", ".join(quoted(cell.value) for cell in self._assumed[:10])
            more = " and the others" if len(self._assumed) > 10 else ""
            detail = f"There is no resources table, so there is one unit each of {names}{more}."
            self._findings.warn(Place(self._assumed[0].place.sheet), "assumed_quantity", detail)
        warn_of_twins(self._assumed, self._findings)
        for cell in self._assumed:
            if any(mark in cell.value for mark in ",;/|"):
                detail = (
                    f"{quoted(cell.value)} is taken as one resource. For a choice, give each its own row."
                )
                self._findings.warn(cell.place, "doubtful_name", detail)
        for pool in self._resources.values():
            if "units" in pool and "quantity" in pool and pool["quantity"].value == len(pool["units"]):
                del pool["quantity"]
            for unit in pool.get("units", ()):
                if "configuration" in unit:
                    unit["configuration"] = self.refer_to(unit["configuration"])
        return list(self._resources.values())

    def configurations(self) -> list[Document]:
        return list(self._configurations.values())

    def _add_pool(self, row: Row, has_units: bool) -> None:
        name = row.cells["resource"]
        if has_units and self._lists_resources and name.value not in self._resources:
            self._findings.error(name.place, "unknown_resource", f"{quoted(name.value)} is not in resources.")
            return
        if not has_units and "unit" not in row.cells and name.value in self._resources:
            first = self._resources[name.value]["id"].place
            self._findings.error(name.place, "duplicate_id", f"{quoted(name.value)} is also at {first}.")
            return
        pool = self._resources.setdefault(name.value, {"id": name})
        merge(pool, row.pick("kind", "quantity"), name.value, self._findings)
        if "unit" in row.cells:
            pool.setdefault("units", []).append({"id": row.cells["unit"], **row.pick(*_UNIT_STATE)})
        elif row.pick(*_UNIT_STATE):
            self._findings.error(row.place, "missing_value", "Only a named unit can have a state. Name it.")
        elif has_units:
            pool.setdefault("units", [])

    def _kind_columns(self) -> list[Column]:
        """In the order in which they make up a configuration's name, whatever the sheet's order."""
        columns = {kind: Column(kind, synonyms=words) for kind, words in USUAL_KINDS.items()}
        for pool in self._resources.values():
            if "kind" in pool and (key := squeeze(pool["kind"].value)) and key not in _OTHER_COLUMNS:
                columns.setdefault(key, Column(key))
        return list(columns.values())

    def _resources_in(self, row: Row) -> list[tuple[Cell, str | None]]:
        """Each with the kind that its column shows."""
        found: list[tuple[Cell, str | None]] = [
            (row.cells[column.name], column.name) for column in self.kind_columns if column.name in row.cells
        ]
        if listed := row.cells.get("resources"):
            found += [(Cell(name, listed.place), None) for name in listed.value]
        return found

    def _add_configuration(self, row: Row) -> None:
        if "configuration" in row.cells and not self._resources_in(row):
            assembly = row.cells["configuration"]
            row.cells["resources"] = Cell(split_assembly(assembly.value), assembly.place)
        if name := self.configuration_of(row):
            attributes = {
                key.removeprefix(ATTRIBUTE_PREFIX): cell
                for key, cell in row.cells.items()
                if key.startswith(ATTRIBUTE_PREFIX)
            }
            merge(self._configurations[name.value]["attributes"], attributes, name.value, self._findings)

    def _define(self, name: Cell | None, resources: list[tuple[Cell, str | None]]) -> Cell:
        cells = [cell for cell, _ in resources]
        name = name or Cell("+".join(cell.value for cell in cells), cells[0].place.whole_row())
        known = self._configurations.setdefault(
            name.value, {"id": name, "resources": cells, "attributes": {}}
        )
        if {cell.value for cell in known["resources"]} != {cell.value for cell in cells}:
            detail = f"{quoted(name.value)} has other resources at {known['id'].place}."
            self._findings.error(name.place, "conflicting_values", detail)
        self._assemblies.setdefault(frozenset(split_assembly(name.value)), name.value)
        for cell, kind in resources:
            if cell.value not in self._resources and not self._lists_resources:
                self._resources[cell.value] = {"id": cell}
                self._assumed.append(cell)
            if kind and not self._lists_resources:
                self._resources[cell.value].setdefault("kind", kind)
        return name
