import bz2
import gzip
import io
import lzma
import tarfile
import tracemalloc
import zipfile

import pytest

import evencut
from evencut.graph import size_limits
from evencut.io import source


def peak_of_refusal(path, cause):
    tracemalloc.start()
    try:
        with pytest.raises(evencut.InputError, match=cause):
            evencut.load_graph(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("count", [400_000_000, 10**12, 10**30])
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.graph", "{n} 1\n2\n1\n"),
        ("g.graph", "2 {n}\n2\n1\n"),
        ("g.gr", "p tw {n} 1\n1 2\n"),
        ("g.gr", "p tw 2 {n}\n1 2\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n{n} {n} 1\n1 2\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 {n}\n1 2\n"),
        ("g.mtx", "%%MatrixMarket matrix array real general\n{n} {n}\n1\n"),
        ("g.net", "*Vertices {n}\n*Edges\n1 2\n"),
        ("g.net", "*Vertices {n}\n*Matrix\n1 2\n"),
        ("g.tntp", "<NUMBER OF NODES> {n}\n1 2 ;\n"),
        ("g.tntp", "<NUMBER OF LINKS> {n}\n1 2 ;\n"),
        ("g.grf", "0\n{n} 2\n0 000\n1 1\n1 0\n"),
    ],
)
def test_a_header_that_promises_too_much_takes_no_memory(name, content, count, write):
    path = write(content.format(n=count), name)
    assert peak_of_refusal(path, "promises|may have|too large|should be") < 2**22


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_an_archive_that_expands_too_far_is_stopped_early(pack, write, monkeypatch):
    monkeypatch.setattr(size_limits, "FREE_EXPANSION_BYTES", 2**20)
    path = write(pack(b"\n" * 2**20) * 2000, "g.edges.z")
    assert peak_of_refusal(path, "expands more than 250 times") < 2**25


def test_a_large_archive_is_measured_before_it_is_kept(write, monkeypatch):
    monkeypatch.setattr(source, "_CHUNK_BYTES", 2**12)
    monkeypatch.setattr(source, "_KEPT_BYTES", 2**14)
    path = write(gzip.compress(b"1 2\n" * 2**20), "g.edges.gz")
    assert evencut.load_graph(path).edge_count == 1
    monkeypatch.setattr(size_limits, "MAX_FILE_BYTES", 2**22 - 1)
    assert peak_of_refusal(path, "when unpacked") < 2**20
    assert peak_of_refusal(write(b"1 2\n" * 2**20), "when unpacked") < 2**20


def test_an_archive_cannot_hold_endless_isolated_vertices(write, monkeypatch):
    monkeypatch.setattr(size_limits, "FREE_PACKED_LINES", 1000)
    text = b"100000 0\n" + b"\n" * 100_000
    assert evencut.load_graph(write(text, "g.graph")).vertex_count == 100_000
    with pytest.raises(evencut.InputError, match="holds 100,001 lines"):
        evencut.load_graph(write(gzip.compress(text), "g.graph.gz"))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_a_truncated_archive_is_not_read_in_part(pack, write):
    with pytest.raises(evencut.InputError, match="damaged or truncated"):
        evencut.load_graph(write(pack(b"1 2\n2 3\n")[:-5], "g.edges"))


def test_archives_of_several_files_are_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "g.zip", "w") as archive:
        archive.writestr("g.edges", "1 2\n")
        archive.writestr("h.edges", "1 2\n")
    with tarfile.open(tmp_path / "g.tar.gz", "w:gz") as archive:
        archive.addfile(tarfile.TarInfo("g.edges"), io.BytesIO())
    for name, cause in (("g.zip", "zip archive"), ("g.tar.gz", "tar archive")):
        with pytest.raises(evencut.InputError, match=cause):
            evencut.load_graph(tmp_path / name)


COUNT = range(3000)
NODES = "".join(f'<node id="{v}"/>' for v in COUNT)


@pytest.mark.parametrize(
    "content",
    [
        "<graphml>"
        + "".join(f'<key id="k{k}"><default>{k}</default></key>' for k in COUNT)
        + f"<graph>{NODES}</graph></graphml>",
        '<gexf><graph><attributes class="node">'
        + "".join(f'<attribute id="k{k}"><default>{k}</default></attribute>' for k in COUNT)
        + f"</attributes><nodes>{NODES}</nodes></graph></gexf>",
        "graph {" + "".join(f"node [k{k}={k}];" for k in COUNT) + " ".join(map(str, COUNT)) + "}",
    ],
    ids=["GraphML", "GEXF", "DOT"],
)
def test_defaults_are_not_copied_to_every_vertex(content, write):
    path = write(content, "g")
    tracemalloc.start()
    try:
        graph = evencut.load_graph(path, vertex_weight="k7")
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()
    assert graph.vertex_weights.to_numbers() == [7] * len(COUNT)


SIDE = "{" + " ".join(map(str, COUNT)) + "}"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"graph {{ {SIDE} -- {SIDE} }}", "may stand for"),
        ("graph " + "{" * 5000, "too deeply"),
        ("graph [" + "a [" * 5000, "too deeply"),
        ("<graphml>" + "<a>" * 5000, "too deeply"),
        ("[" * 100_000, "too deeply"),
        ('<!DOCTYPE graphml [<!ATTLIST node a CDATA "b">]><graphml/>', "without end"),
        ("*Vertices 1\n" + "*Edges\n" * 20_000, "sections"),
        (gzip.compress(b'{"nodes": [' + b"{}," * 2**21), "100 times"),
    ],
    ids=range(8),
)
def test_a_short_file_cannot_ask_for_endless_work(content, cause, write):
    assert peak_of_refusal(write(content, "g"), cause) < 2**25


def test_a_zip_archive_may_expand_as_far_as_any_other(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "FREE_EXPANSION_BYTES", 2**20)
    with zipfile.ZipFile(tmp_path / "g.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("g.edges", b"\n" * 2**22)
    assert peak_of_refusal(tmp_path / "g.zip", "expands more than 250 times") < 2**20
