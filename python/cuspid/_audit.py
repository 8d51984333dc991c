"""Audits."""

import json
import pathlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal, TypedDict, Unpack

from . import _native
from ._errors import InputError
from ._options import Input, Names, OnError, Path, ReadOptions, as_list, collects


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


class Report:
    """What an audit found. It prints as the command's text report."""

    def __init__(self, report: _native.Report) -> None:
        self._report = report

    @cached_property
    def findings(self) -> list[Finding]:
        names = [field.name for field in fields(Finding)]
        entries = json.loads(self.render("json"))["findings"]
        return [Finding(**{name: entry[name] for name in names}) for entry in entries]

    @property
    def errors(self) -> list[InputError]:
        """With `on_error="collect"`, what could not be read."""
        return self._report.errors()

    def render(self, format: Literal["text", "json", "github", "html"]) -> str:
        return self._report.render(format)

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
    paths: Input | Iterable[Input],
    *,
    select: Names | None = None,
    ignore: Names = (),
    thresholds: Mapping[str, float] | None = None,
    config: Path | None = None,
    baseline: Path | Report | None = None,
    on_error: OnError = "raise",
    **options: Unpack[ReadOptions],
) -> Report:
    """The faults that a designer would want to mend, as `cuspid audit` finds them.

    `thresholds` is like `{"near-cusp.radius": 2}`. A `cuspid.toml` is read only if `config` names it.
    `baseline` is an earlier report, or the path of its JSON.
    """
    settings = {
        "select": select,
        "ignore": ignore,
        "thresholds": list((thresholds or {}).items()),
        "config": config,
        "baseline": _json_of(baseline),
    }
    collect_errors = collects(on_error)
    report = Report(_native.audit(as_list(paths), settings, options))
    if report.errors and not collect_errors:
        raise report.errors[0]
    return report


def _json_of(baseline: Path | Report | None) -> str | None:
    if isinstance(baseline, Report):
        return baseline.render("json")
    return None if baseline is None else pathlib.Path(baseline).read_text(encoding="utf-8")
