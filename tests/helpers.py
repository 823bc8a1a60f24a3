"""Small inputs and checks that several test files share."""

from dataclasses import fields, replace

import numpy as np

from projectionmanager.controller.project import examples
from projectionmanager.model.data.data_set import DataSet
from projectionmanager.model.scenarios.scenario import Scenario

AWKWARD_NAMES = ["=1+1", "<b>x</b>", "$x^$", "../x", "Ọ̀yọ́", "_a & b'; DROP TABLE areas; --"]


def nigeria(**changes):
    """The example project and its scenario's id, with these changes to the scenario."""
    project = examples.example("nigeria")
    scenario_id, scenario = next(iter(project.all(Scenario).items()))
    return project.replacing(scenario_id, replace(scenario, **changes)), scenario_id


def named(name, example="nigeria"):
    """An example in which every item and area is called `name`."""
    project = examples.example(example)
    for item_id, item in project.items.items():
        changes = {"area": name} if isinstance(item, DataSet) else {}
        project = project.replacing(item_id, replace(item, name=name, notes=name, **changes))
    return replace(project, letterhead=replace(project.letterhead, office=name, author=name))


def contents(project):
    """A project in a form that can be compared, since data sets are equal only to themselves."""

    def plain(item):
        values = (getattr(item, field.name) for field in fields(item))
        return [repr(v.tolist()) if isinstance(v, np.ndarray) else v for v in values]

    items = {i: plain(item) for i, item in project.items.items()}
    return items, [getattr(project, own.name) for own in fields(project) if own.name != "items"]


def assert_sound(table):
    """The identities that every life table must meet."""
    n = table.ages.n[:-1]
    mx, ax, qx = (column[..., :-1] for column in (table.mx, table.ax, table.qx))
    assert np.isfinite([table.mx, table.ax, table.qx, table.lx, table.Lx, table.ex]).all()
    assert ((table.qx >= 0) & (table.qx <= 1)).all()
    assert (table.lx >= 0).all()
    assert ((ax >= -1e-6) & (ax <= n + 1e-6)).all()
    np.testing.assert_allclose(qx, n * mx / (1 + (n - ax) * mx), atol=1e-9)
    np.testing.assert_allclose(table.dx, table.mx * table.Lx, atol=1e-6)
    np.testing.assert_allclose(table.dx.sum(axis=-1), table.lx[..., 0])


def assert_balanced(run):
    change = np.diff(run.population.sum(axis=-1), axis=-2)
    flows = run.births - run.deaths + run.migrants + run.adjustment
    np.testing.assert_allclose(change, flows, atol=1e-9 * run.totals.max() + 1e-9)
    assert (run.population >= 0).all()
    assert (run.deaths >= -1e-9 * run.totals.max()).all()
