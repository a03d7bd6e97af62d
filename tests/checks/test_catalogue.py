import importlib
import pkgutil

import pytest

from cadgen.checks import rules
from cadgen.checks.catalogue import all_rules
from cadgen.checks.rule import rules_in
from cadgen.standards import built_in
from tests.support import run


def test_every_rule_is_declared_once_and_is_in_the_catalogue():
    names = (module.name for module in pkgutil.walk_packages(rules.__path__, f"{rules.__name__}."))
    declared = rules_in(*map(importlib.import_module, names))
    assert sorted(rule.id for rule in declared) == list(all_rules())


@pytest.mark.parametrize("rule", all_rules().values(), ids=all_rules())
def test_a_rule_explains_itself_and_reads_values_that_exist(rule):
    assert rule.protects.endswith(".")
    assert rule.method.endswith(".")
    assert set(rule.values) <= set(built_in().entries)


def test_the_command_lists_the_rules_and_explains_one():
    assert [line.split()[0] for line in run("rules").stdout.splitlines()] == list(all_rules())
    explained = " ".join(run("rules", "angle.code").stdout.split())
    rule = all_rules()["angle.code"]
    assert all(words in explained for words in (rule.protects, rule.method, "degrees 70 Basis: published"))
    unknown = run("rules", "angle.cod")
    assert (unknown.returncode, "did you mean angle.code" in unknown.stderr) == (2, True)
