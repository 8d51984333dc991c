import json
from decimal import Decimal
from fractions import Fraction

import cuspid
import numpy as np
import pytest
from cuspid import algebra

ARCH = [(0, 0), (1, 2), (2, 0)]
CALLS = [
    (lambda: algebra.singular("-y^2 + x^3 + x^2"), ["singular", "-y^2 + x^3 + x^2"]),
    (lambda: algebra.genus("x**4 + y**2 = 1"), ["genus", "x^4 + y^2 = 1"]),
    (
        lambda: algebra.inflections("y = x^4 - 6x^2", region=(0, -9, 2, 0)),
        ["inflections", "y = x^4 - 6x^2", "--region", "0,-9,2,0"],
    ),
    (
        lambda: algebra.inflections("y = x^4 - 6x^2", region=np.array([(0, 0), (-9, 0), (0, -9)])),
        ["inflections", "y = x^4 - 6x^2", "--region", "0,0 -9,0 0,-9"],
    ),
    (
        lambda: algebra.intersect(ARCH, "x^2 + y^2 = 1", first_weights=[1, Fraction(1, 3), 1]),
        ["intersect", "0,0 1,2 2,0", "x^2 + y^2 = 1", "--first-weights", "1,1/3,1"],
    ),
    (
        lambda: algebra.intersect("t, t^3", ARCH, second_weights="1,2,1"),
        ["intersect", "t, t^3", "0,0 1,2 2,0", "--second-weights", "1,2,1"],
    ),
    (lambda: algebra.discriminant("x y^2 + y - x^3", "x"), ["discriminant", "x y^2 + y - x^3", "x"]),
    (lambda: algebra.parametrize("x^2 + y^2 = 1", point=(-1, 0)), ["parametrize", "x^2 + y^2 = 1", "--point", "-1,0"]),
    (lambda: algebra.implicitize(ARCH, weights=[1, 1, 2]), ["implicitize", "0,0 1,2 2,0", "--weights", "1,1,2"]),
    (lambda: algebra.implicitize(parametric=["t^2 - 1", "t^3 - t"]), ["implicitize", "t^2 - 1", "t^3 - t"]),
    (lambda: algebra.fit(ARCH, circle=True), ["fit", "--circle", "0,0", "1,2", "2,0"]),
    (lambda: algebra.fit(ARCH, degree=np.int64(2)), ["fit", "--degree", "2", "0,0", "1,2", "2,0"]),
]


@pytest.mark.parametrize(("call", "arguments"), CALLS)
def test_each_function_gives_the_commands_answer(command, call, arguments):
    assert call() == json.loads(command("algebra", "--json", *arguments).stdout)


def test_each_operation_has_a_function(command):
    listed = command("algebra", "--help").stdout.decode().split("Commands:")[1].split("Options:")[0]
    operations = {line.split()[0] for line in listed.splitlines() if line[2:3].isalpha()} - {"help"}
    assert operations == set(algebra.__all__) == {arguments[0] for _, arguments in CALLS}


def test_a_decimal_is_taken_as_written_and_a_float_as_stored():
    def nullity(number):
        return algebra.fit([(0, 0), (1, number("0.1")), (3, number("0.3"))], degree=1)["nullity"]

    assert (nullity(Decimal), nullity(float)) == (1, 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: algebra.genus("x^2 + "), "equation, character"),
        (lambda: algebra.genus(3), "equation must be text"),
        (lambda: algebra.genus("x^26 + y"), "25"),
        (lambda: algebra.intersect("\ud800", "x"), "valid Unicode"),
        (lambda: algebra.discriminant("t^2", "tt"), "one letter"),
        (lambda: algebra.implicitize(), "either bezier"),
        (lambda: algebra.implicitize(parametric=["t", "t"], weights=[1]), "either bezier"),
        (lambda: algebra.implicitize(parametric="t, t^2"), "two or three functions"),
        (lambda: algebra.fit(ARCH, degree=-1), "whole number"),
        (lambda: algebra.fit(ARCH, degree=2, circle=True), "no degree"),
        (lambda: algebra.fit(7), "several points"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(cuspid.UsageError, match=message):
        call()
