import pytest

import evencut
from evencut.output.plot import fonts


def labels_drawn(*labels):
    axes = evencut.bisect([labels]).plot().axes[0]
    return {text.get_text(): text.get_fontfamily() for text in axes.texts}, axes.get_title("left")


def test_a_label_falls_back_on_a_font_that_has_it():
    letter = "\N{MATHEMATICAL FRAKTUR CAPITAL A}"  # in matplotlib's STIX, but not its usual font
    drawn, caption = labels_drawn("a", letter)
    assert len(drawn[letter]) == 2
    assert "left out" not in caption


def test_without_such_a_font_it_is_left_out_with_a_note(monkeypatch, caplog):
    monkeypatch.setattr(fonts, "_installed_fonts", list)
    drawn, caption = labels_drawn("Kyoto", "東京")
    assert list(drawn) == ["Kyoto"]
    assert "1 label left out" in caption
    assert "1 label left out" in caplog.text


def test_chinese_and_japanese_are_drawn_where_a_font_is_installed():
    if fonts.font_families("東京さ")[1]:
        pytest.skip("no installed font has these characters")
    assert set(labels_drawn("東京", "さ")[0]) == {"東京", "さ"}
