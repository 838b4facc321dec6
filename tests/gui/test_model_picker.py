import pytest
from PySide6.QtCore import Qt

from lmdesk.app.models import parse_spec, presets, save_preset
from lmdesk.app.parameter_names import choice_name, parameter_name
from lmdesk.gui.widgets.model_picker import ModelPicker
from lmdesk.ranking.registry import MODELS


@pytest.fixture
def picker(qtbot):
    widget = ModelPicker("Model", "rm3:mu=50", stacked=True)
    qtbot.addWidget(widget)
    widget.show()
    return widget


def listed(picker):
    return [picker.models.itemData(at) for at in range(picker.models.count())]


def test_the_list_is_short_until_all_models_are_asked_for(picker, qtbot):
    assert listed(picker) == ["auto", "thorough", "dirichlet", "jm", "bm25", "rm3", "*"]
    with qtbot.assertNotEmitted(picker.changed):
        picker.models.setCurrentText("All models…")
    assert sorted(filter(None, listed(picker))) == sorted(MODELS)
    assert picker.models.currentData() == "rm3"
    with qtbot.waitSignal(picker.changed):
        picker.models.setCurrentText("Laplace")
    assert str(picker.spec) == "laplace"


def test_every_key_and_choice_has_a_name_in_plain_words():
    specs = [*MODELS, "auto:prior=recency", "tfidf:scheme=Lnu.ltc", "tfidf:scheme=lnb.ltc"]
    for spec in map(parse_spec, specs):
        for one in spec.parameters:
            assert parameter_name(spec.name, one)[0].isascii(), one.name
            assert parameter_name(spec.name, one)[0].isupper(), one.name
            assert all(choice_name(choice) != choice for choice in one.choices), one.name


def test_the_controls_follow_the_smoother(picker):
    picker.controls["smoothing"].choices.setCurrentText("Jelinek-Mercer")
    assert "mu" not in picker.controls
    picker.controls["lambda"].slider.setValue(100)
    assert str(picker.spec) == "rm3:smoothing=jm,lambda=0.99"


def test_text_that_is_refused_changes_nothing(picker, qtbot):
    picker.select("tfidf")
    field = picker.controls["scheme"].field
    field.setText("nonsense")
    with qtbot.waitSignal(picker.refused):
        qtbot.keyClick(field, Qt.Key.Key_Return)
    assert (field.text(), str(picker.spec)) == ("lnc.ltc", "tfidf")
    field.setText("Lnu.ltc")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    assert picker.spec.values == {"scheme": "Lnu.ltc", "slope": 0.2, "whole": "false"}


def test_a_preset_is_saved_chosen_and_deleted(picker, qtbot):
    picker.more.click()
    qtbot.keyClicks(picker.preset_name, "Mine")
    qtbot.keyClick(picker.preset_name, Qt.Key.Key_Return)
    assert (picker.models.currentText(), str(presets()["Mine"])) == ("Mine", "rm3:mu=50")
    picker.controls["docs"].slider.setValue(0)
    assert picker.models.currentData() == "rm3"
    with qtbot.waitSignal(picker.changed):
        picker.select("Mine")
    assert (str(picker.spec), picker.controls["docs"].field.text()) == ("rm3:mu=50", "10")
    picker.more.click()
    picker.delete_button.click()
    assert presets() == {}
    assert (picker.models.currentData(), str(picker.spec)) == ("rm3", "rm3:mu=50")


def test_a_preset_that_was_saved_elsewhere_is_shown_by_its_name(picker, qtbot):
    save_preset("Tuned", "bm25:b=0.4")
    with qtbot.waitSignal(picker.changed):
        picker.set_spec("bm25:b=0.4")
    assert (picker.models.currentText(), picker.controls["b"].field.text()) == ("Tuned", "0.4")
