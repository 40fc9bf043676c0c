"""The later rows of a long file are parsed by a quicker route, which must change nothing."""

from unittest import mock

import numpy as np
import pytest

from hrvlib.io.ecg import read_waveform
from hrvlib.io.tables import rows, source
from hrvlib.io.tables.cells import each_line, parse_numbers, quick_columns

COUNTS = np.random.default_rng(0).integers(900, 1100, 4000)


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.setattr(rows, "TABLE_ROWS", 1024)
    monkeypatch.setattr(source, "_BLOCK", 4096)

    def samples(cells, mark=";"):
        lines = [f"{row / 500:.3f}{mark}{cell}" for row, cell in enumerate(cells)]
        (path := tmp_path / "ecg.csv").write_text("\n".join([f"time{mark}ecg", *lines]))
        ecg = read_waveform(path)
        assert ecg.rate == pytest.approx(500)
        return ecg.samples

    return samples


@pytest.mark.parametrize("mark", [";", ",", "\t", " ", "  "])
@pytest.mark.parametrize("values", [COUNTS, COUNTS / 8, (COUNTS - 1000) / 8])
def test_plain_numbers_take_the_quick_route(read, monkeypatch, values, mark):
    monkeypatch.setattr(rows, "_columns", mock.Mock(side_effect=AssertionError))
    assert np.array_equal(read((f"{each:g}" for each in values), mark), values)


def test_the_quick_route_agrees_with_the_careful_one_or_stands_back():
    rng, taken = np.random.default_rng(0), 0
    pieces = [*'1199..-+eE _,\0"', "812", "0.5", "True", "inf", "nan"]
    for _ in range(600):
        cells = ["".join(pieces[i] for i in rng.integers(len(pieces), size=rng.integers(1, 4)))]
        text = "\n".join([*cells, str(rng.choice(["950", "0.5", "1.012"]))])
        if cells[0].strip() and (quick := quick_columns(text, 2, 1)):
            if isinstance(quick[0], str):
                assert quick == [text]
            else:
                assert np.array_equal(quick[0], parse_numbers(text)[0]), text
                taken += 1
    assert taken > 50


def test_a_column_of_labels_keeps_the_quick_route(read, monkeypatch):
    monkeypatch.setattr(rows, "_columns", mock.Mock(side_effect=AssertionError))
    assert np.array_equal(read(f"{each};rest;" for each in COUNTS), COUNTS)


@pytest.mark.parametrize("width", [2, 1000])
def test_short_rows_are_not_padded_to_a_wide_first_one(width):
    assert quick_columns("1\t" * 999 + "1" + "\n1" * 1000, 1001, width) == []


def test_a_point_is_still_a_thousands_mark(read):
    assert np.array_equal(read(f"{each:,}".replace(",", ".") for each in COUNTS), COUNTS)


@pytest.mark.parametrize("cell", ["", "inf", "NaN", "!"])
def test_a_missing_sample_stays_in_its_place(read, cell):
    samples = read([*COUNTS[:3000], cell, *COUNTS[3001:]])
    assert np.flatnonzero(samples != COUNTS).tolist() == [3000]
    assert np.isnan(samples[3000])


@pytest.mark.parametrize("cell", ["1_000", "9x0", "950#", "9\x000", "True"])
def test_a_bad_cell_is_refused_with_its_line(read, cell):
    with pytest.raises(ValueError, match="line 3002 has"):
        read([*COUNTS[:3000], cell, *COUNTS[3001:]])


def test_lines_are_split_alike_whatever_the_block(monkeypatch):
    monkeypatch.setattr("hrvlib.io.tables.cells._BLOCK", 3)
    rng = np.random.default_rng(0)
    for _ in range(300):
        text = "".join(rng.choice(list("ab\n"), rng.integers(14)))
        assert list(each_line(text)) == text.split("\n")
