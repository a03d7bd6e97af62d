"""Plots made by the real LibreCAD and poppler."""

import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"not installed: {', '.join(missing)}")


needs_librecad = needs("librecad", "pdftoppm", "pdfinfo")


def rasterised(pdf, dots=2100):
    subprocess.run(["pdftoppm", "-scale-to", str(dots), "-gray", "-singlefile", pdf, pdf.with_suffix("")], check=True)
    with Image.open(pdf.with_suffix(".pgm")) as picture:
        return np.asarray(picture)


def librecad_plot(dxf):
    folder = dxf.parent / "librecad"
    folder.mkdir(exist_ok=True)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(folder)}
    subprocess.run(
        ["librecad", "dxf2pdf", "-t", folder, dxf], env=environment, capture_output=True, timeout=90, check=True
    )
    pdf = folder / f"{dxf.stem}.pdf"
    return pdf, rasterised(pdf)


def ink_share(picture, left, bottom, right, top):
    """The share of a part of an A3 page, in millimetres, that is not white."""
    dots = picture.shape[1] / 420
    part = picture[round((297 - top) * dots) : round((297 - bottom) * dots), round(left * dots) : round(right * dots)]
    return (part < 230).mean()
