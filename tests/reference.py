"""Values from outside the package: the papers' tables, and other people's files."""

import functools
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from popteach.datasets._places import find
from tools.browser import find_chromium

ROOT = Path(__file__).resolve().parents[1]
OUTSIDE = Path(os.environ.get("POPTEACH_OUTSIDE") or ROOT.parent / "shared" / "outside")


def need_chromium():
    if not find_chromium():
        reason = "Chromium is not on the PATH, and POPTEACH_CHROMIUM does not name it"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def printed(name):
    return pd.read_csv(ROOT / "tests" / "printed" / f"{name}.csv", encoding="utf-8")


def outside(name):
    path = OUTSIDE / name
    if not path.exists():
        pytest.skip(f"{name} is someone else's file, and is not distributed with the course")
    return path


@functools.cache
def _un_totals():
    return pd.read_csv(outside("wpp2024_annual_totals.csv.gz"), index_col=["code", "year"])


def un_totals(place):
    """The UN's own yearly births, deaths, migration and life expectancy."""
    return _un_totals().loc[find(place).code]


def worked_example(name):
    return json.loads(outside(f"{name}.json").read_text(encoding="utf-8"))


def assert_as_printed(values, expected):
    """To half a unit in the last printed place."""
    for value, text in zip(np.ravel(values), expected["printed"], strict=True):
        assert abs(value - float(text)) <= 0.5001 * 10.0 ** -len(text.partition(".")[2]), text
