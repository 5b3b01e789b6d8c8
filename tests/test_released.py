"""What a release offered, and what users stored with it, keeps working. Never regenerate these."""

import json
import pickle
import re
import shutil
from pathlib import Path

from typer.testing import CliRunner

import evencut
from evencut.cli import make_app
from support import SHARED, needs_shared
from surface import surface

STORED = Path(__file__).parent / "released" / "0.1.0"
SAMPLES = SHARED / "releases" / "a4633d3"


def test_the_public_surface_has_lost_nothing():
    now = surface()
    for name, members in json.loads((STORED / "surface.json").read_text()).items():
        assert set(members.split()) <= set(now[name]), name


def test_json_keys(write):
    graph, parts = write("a b\n", "g.edges"), write("0\n1\n", "g.part")
    released = {
        ("bisect", graph): "assignment feasible_imbalance gap interrupted lower_bound method notes "
        "part_weights seconds status tolerance value",
        ("verify", graph, parts): "max_part_weight part_weights separator valid value violations",
        ("analyze", graph): "auto components degrees deletion_sets edge_weights edges methods "
        "notes parts treewidth vertex_weights vertices",
    }
    for arguments, keys in released.items():
        done = CliRunner().invoke(make_app(), [*map(str, arguments), "--json"])
        assert set(keys.split()) <= json.loads(done.stdout).keys()


def assert_opens(folder, name, checkpoint, value, scratch):
    objects = pickle.loads((folder / "objects.pickle").read_bytes())
    graph, result = objects["graph"], objects["result"]
    assert result.value == evencut.verify(graph, result.parts).value == value
    assert "optimal" in str(result)
    result.save(scratch / "again.json")
    objects["expression"].validate(graph)
    evencut.Expression.parse((folder / f"{name}.expression").read_text()).validate(graph)
    for suffix in ("part", "csv", "json", "graphml"):
        checked = evencut.verify(graph, folder / f"{name}.{suffix}")
        assert (checked.valid, checked.value) == (True, value)
    copy = shutil.copyfile(folder / checkpoint, scratch / checkpoint)
    resumed = evencut.partition(graph, 3, checkpoint=copy, time_limit=0)
    assert (resumed.status, resumed.value) == ("optimal", value)
    return objects


def test_stored_files_open(tmp_path):
    objects = assert_opens(STORED, "prism", "prism.ckpt", 6, tmp_path)
    graph = objects["graph"]
    assert objects["verification"] == evencut.verify(graph, objects["result"].assignment)
    assert objects["analysis"].degrees.most == 3
    assert objects["analysis"].methods["branch"].applies
    assert objects["torso"].mapping == evencut.annotated_torso(graph, "abc").mapping
    objects["decomposition"].validate(graph)
    objects["deletion_set"].validate(graph)


@needs_shared
def test_the_shared_samples_open(tmp_path):
    assert_opens(SAMPLES, "karate", "karate-3-parts.ckpt", 20, tmp_path)
    copy = shutil.copyfile(SAMPLES / "fe_pwt-unfinished.ckpt", tmp_path / "unfinished.ckpt")
    resumed = evencut.bisect(SHARED / "graphs" / "fe_pwt.graph", checkpoint=copy, time_limit=0)
    assert resumed.value <= 360
    assert "open subproblems" in resumed.notes[0]


@needs_shared
def test_every_line_of_the_shared_surface_exists():
    now = surface()
    for line in (SAMPLES / "surface.txt").read_text().splitlines():
        if call := re.fullmatch(r"([\w.]+)\((\w+)(?: at (\d+))?\)", line):
            name, parameter, place = call.groups()
            known = now[name] if place else [each.split(":")[-1] for each in now[name]]
            assert (f"{place}:{parameter}" if place else parameter) in known, line
        elif flag := re.fullmatch(r"(evencut[a-z -]*?) (--[a-z-]+)( \w+)?", line):
            assert flag[2] in [*now[flag[1]], "--help"], line
        else:
            owner, _, member = line.rpartition(".")
            assert line in now or member in now[owner], line
