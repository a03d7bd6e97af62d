import re
import subprocess

import pytest

import cadgen
from tests.support import EXAMPLES, sampled
from tests.support.plots import ink_share, librecad_plot, needs_librecad


@needs_librecad
@pytest.mark.parametrize("config", sampled(EXAMPLES[::-1], quick=1), ids=lambda path: path.stem)
def test_librecad_plots_the_drawing_on_an_a3_page(config, tmp_path):
    sheets = [file for file in cadgen.build(cadgen.load(config), tmp_path) if file.suffix == ".dxf"]
    for sheet in sheets[:2]:
        pdf, picture = librecad_plot(sheet)
        info = subprocess.run(["pdfinfo", pdf], capture_output=True, text=True, check=True).stdout
        size = re.search(r"Page size:\s+([\d.]+) x ([\d.]+)", info).groups()
        assert [float(points) * 25.4 / 72 for points in size] == pytest.approx([420, 297], abs=1)
        assert ink_share(picture, 40, 30, 300, 280) > 0.003, "the drawing"
        assert ink_share(picture, 29, 30, 31, 280) > 0.15, "the frame, where it belongs"
        assert ink_share(picture, 3, 3, 27, 290) == 0, "the binding margin"
