"""Draws the picture on each rule's page, with a ring where the audit finds the fault.

    python tests/tools/make_rule_pictures.py target/release/cuspid

It needs fonttools.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

from fontTools.pens.pointPen import SegmentToPointPen
from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path
from fontTools.ufoLib import UFOWriter

ROOT = Path(__file__).parents[2]
INK, FILL, BLUE, RED = "#1f2933", "#d4d4d0", "#1559a8", "#cc3d1f"


def pen_of(path: str) -> RecordingPen:
    pen = RecordingPen()
    parse_path(path, pen)
    return pen


def spot(cuspid: str, rule: str, path: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        font = Path(folder, "a.ufo")
        with UFOWriter(font) as writer:
            writer.writeInfo(SimpleNamespace(unitsPerEm=1000))
            glyphs = writer.getGlyphSet()
            glyphs.writeGlyph("a", None, lambda pen: pen_of(path).replay(SegmentToPointPen(pen)))
            glyphs.writeContents()
            writer.writeLayerContents()
        command = [cuspid, "audit", str(font), "--select", rule, "--format", "json"]
        finding = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["findings"][0]
    return finding["x"], finding["y"]


def panel(path: str, left: int, x: float, y: float) -> str:
    """The outline with its nodes, and the ring."""
    ends = (points[-1] for _, points in pen_of(path).value if points)
    nodes = "".join(f"M{u - 8:g} {v - 8:g}h16v16h-16z" for u, v in ends)
    return (
        f'<g transform="translate({left})"><path d="{path}" fill="{FILL}" stroke="{BLUE}" stroke-width="5"/>'
        f'<path d="{nodes}" fill="{INK}"/>'
        f'<circle cx="{x:.0f}" cy="{y:.0f}" r="48" fill="none" stroke="{RED}" stroke-width="8"/></g>'
    )


def main() -> None:
    folder = ROOT / "docs/images/rules"
    folder.mkdir(exist_ok=True)
    for rule, path in json.loads((ROOT / "tests/fixtures/rule-examples.json").read_text()).items():
        (folder / f"{rule}.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -820 1300 900" width="260" height="180">\n'
            '<path d="M0 -820h1300v900H0z" fill="#fff"/>\n'
            f'<g transform="scale(1 -1)"><path d="{path}"/>{panel(path, 650, *spot(sys.argv[1], rule, path))}</g>\n'
            "</svg>\n"
        )


if __name__ == "__main__":
    main()
