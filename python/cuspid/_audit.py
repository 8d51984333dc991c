"""Audits."""

import html
import json
import os
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, TypedDict, Unpack

from . import _glyph_sets, _native
from ._errors import InputError, InputWarning, MissingBaselineError, UsageError, Warner
from ._inputs import Input, Source, as_sources
from ._options import Names, OnError, Path, ReadOptions, as_named_numbers, as_names, as_path, as_text, checked, collects
from ._tables import as_table, is_table


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A fault and its place, with the fields of the JSON report."""

    rule: str
    severity: Literal["error", "warning"]
    file: str
    item: str | None
    contour: int | None
    segment: int
    t: float
    x: float
    y: float
    size: float
    message: str
    position: list[float] | None
    locations: list[str]
    masters_clean: bool
    line: int | None = None
    unit: str | None = None
    codepoints: list[int] | None = None
    source_file: str | None = None
    nodes: list[int] | None = None
    ranges: dict[str, list[float]] | None = None
    part: str | None = None
    edge: str | None = None
    block: str | None = None
    layer: str | None = None
    placements: list[list[float]] | None = None
    copies: int | None = None
    count: int | None = None


class _StoredReport:
    """A report as it is pickled: written out in every format."""

    def __init__(self, report: _native.Report) -> None:
        self._texts = {name: zlib.compress(report.render(name).encode(), 1) for name in report.formats()}
        self._summary = report.summary()

    def render(self, format: str) -> str:
        if format not in self._texts:
            raise UsageError(f"no report format is called `{format}`; choose from {', '.join(self._texts)}")
        return zlib.decompress(self._texts[format]).decode()

    def summary(self) -> str:
        return self._summary


class Report:
    """What an audit found. It prints as the command's text report, and shows its pictures in a notebook."""

    def __init__(self, report: _native.Report) -> None:
        self._report: _native.Report | _StoredReport = report
        self._errors, self._warnings, self._skipped = report.errors(), report.warnings(), report.skipped()

    def __getstate__(self) -> dict[str, object]:
        stored = self._report if isinstance(self._report, _StoredReport) else _StoredReport(self._report)
        return {**vars(self), "_report": stored}

    @cached_property
    def findings(self) -> list[Finding]:
        names = [field.name for field in fields(Finding)]
        entries = json.loads(self.render("json"))["findings"]
        return [Finding(**{name: entry[name] for name in names}) for entry in entries]

    @property
    def errors(self) -> list[InputError]:
        """With `on_error="collect"`, what could not be read."""
        return list(self._errors)

    @property
    def warnings(self) -> list[InputWarning]:
        """What is malformed, but was read all the same. These are not findings."""
        return list(self._warnings)

    @property
    def skipped(self) -> dict[str, int]:
        """How much was not examined, by cause."""
        return dict(self._skipped)

    def render(self, format: Literal["text", "json", "github", "html", "markdown"]) -> str:
        return self._report.render(as_text("format", format))

    def _repr_html_(self) -> str:
        summary = f"<p>{html.escape(self._report.summary())}</p>"
        if not (self.findings or self._errors or self._warnings):
            return summary
        # In a frame of its own, the page's script and styles cannot reach the notebook.
        page, style = html.escape(self.render("html")), "width: 100%; height: 640px; border: 1px solid #ccc"
        return (
            f'{summary}<iframe title="cuspid audit" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'
        )

    def __str__(self) -> str:
        return self.render("text")

    def __repr__(self) -> str:
        return f"<cuspid.Report: {self._report.summary()}>"


class RuleOptions(TypedDict, total=False):
    select: Names
    ignore: Names
    thresholds: Mapping[str, float]
    config: Path


def audit(
    paths: Input | Iterable[Input] | Any,
    *,
    weights: Any = None,
    units_per_em: float | None = None,
    select: Names | None = None,
    ignore: Names = (),
    thresholds: Mapping[str, float] | None = None,
    config: Path | None = None,
    baseline: Path | Report | None = None,
    on_error: OnError = "raise",
    **options: Unpack[ReadOptions],
) -> Report:
    """The faults that a designer would want to mend, as `cuspid audit` finds them.

    `paths` is what `scan` takes, or control points and their `weights` as `classify` takes them, or a
    fontTools `TTFont`, or a glyph set. `units_per_em` is for a glyph set that does not know its font.
    `thresholds` is like `{"near-cusp.radius": 2}`. A `cuspid.toml` is read only if `config` names it.
    `baseline` is an earlier report, or the path of its JSON.
    """
    settings = as_settings(select, ignore, thresholds, config, baseline)
    keywords, collect_errors = checked("audit", options, ReadOptions.__optional_keys__), collects(on_error)
    if weights is None and not is_table(paths) and _glyph_sets.is_glyph_set(paths):
        if keywords.keys() & {"location", "instances"}:
            raise UsageError("a glyph set is at one location already: give its font instead")
        return as_report(_glyph_sets.audit(paths, units_per_em, settings), collect_errors)
    if units_per_em is not None:
        raise UsageError("units_per_em goes with a glyph set")
    return as_report(_native.audit(_sources(paths, weights), settings, keywords), collect_errors)


def as_settings(
    select: Names | None = None,
    ignore: Names = (),
    thresholds: Mapping[str, float] | None = None,
    config: Path | None = None,
    baseline: Path | Report | None = None,
) -> dict[str, object]:
    return {
        "select": None if select is None else as_names("select", select),
        "ignore": [] if ignore is None else as_names("ignore", ignore),
        "thresholds": [] if thresholds is None else as_named_numbers("thresholds", thresholds),
        "config": None if config is None else as_path("config", config),
        "baseline_json": baseline.render("json") if isinstance(baseline, Report) else None,
        "baseline_path": None if baseline is None or isinstance(baseline, Report) else _baseline_path(baseline),
        "pictures": True,
    }


def as_report(native: _native.Report, collect_errors: bool) -> Report:
    """Issues the warnings, and raises the first error unless errors are collected."""
    report, warn = Report(native), Warner()
    for warning in report.warnings:
        warn(warning)
    if report.errors and not collect_errors:
        raise report.errors[0]
    return report


def _sources(data: Any, weights: Any) -> list[Source]:
    if is_table(data):
        return [("table", as_table(data, weights, ()).to_ipc())]
    if weights is not None:
        raise UsageError("weights go with an array of control points")
    return [("font", _glyph_sets.compiled(data))] if _glyph_sets.is_font(data) else as_sources(data)


def _baseline_path(baseline: Path) -> str:
    path = as_path("baseline", baseline)
    if not os.path.lexists(path):
        raise MissingBaselineError(f"{path}: No such file or directory", path)
    return path
