from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.parsing import Ambiguous, ParseError, from_serial, parse_moment, parse_number, split_non_detect, to_serial


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0.0042", 0.0042),
        (".5", 0.5),
        ("5.", 5),
        ("0,0042", 0.0042),
        ("0,123", 0.123),
        ("12,5", 12.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1\u00a0234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("\u22120.85", -0.85),
        ("\ufeff +3 \r\n", 3),
        ("7.5E-4", 7.5e-4),
        ("7.5 x 10^-4", 7.5e-4),
    ],
)
def test_numbers_as_people_write_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "abc", "1.2.3", "1 2", "12,34,5", "nan", "inf", "1e999", "1_000", "5O", "--1"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ParseError):
        parse_number(text)


def test_a_comma_before_three_digits_is_ambiguous_until_the_mark_is_known():
    with pytest.raises(Ambiguous, match=r"1234 or 1\.234"):
        parse_number("1,234")
    assert (parse_number("1,234", "."), parse_number("1,234", ",")) == (1234, 1.234)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_reads_back(number):
    assert parse_number(repr(number)) == number


@pytest.mark.parametrize("text", ["<0.2", "< 0.2", "ND <0.2", "nd (0.2)", "0.2 U", "≤0.2"])
def test_non_detects(text):
    assert split_non_detect(text) == (True, "0.2")


@pytest.mark.parametrize(
    "text", ["2026-03-14", "3/14/2026", "14.03.2026", "14 Mar 2026", "March 14, 2026", "14-mar-26", "20260314"]
)
def test_dates(text):
    assert parse_moment(text) == date(2026, 3, 14)


def test_times_of_day():
    assert parse_moment("3/14/2026 12:05 AM") == datetime(2026, 3, 14, 0, 5)
    assert parse_moment("2026-03-14T14:30:15") == datetime(2026, 3, 14, 14, 30, 15)


def test_a_date_with_two_readings_is_ambiguous_until_the_order_is_known():
    with pytest.raises(Ambiguous):
        parse_moment("03/04/2026")
    assert parse_moment("03/04/2026", "dmy") == date(2026, 4, 3)


@pytest.mark.parametrize("text", ["2026-02-30", "13/13/2026", "yesterday", "2026-03-14 25:00"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ParseError):
        parse_moment(text)


def test_serials_are_a_spreadsheets():
    assert to_serial(date(2000, 1, 1)) == 36526
    assert from_serial(36526.75) == datetime(2000, 1, 1, 18)
