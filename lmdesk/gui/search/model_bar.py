"""The choice of model above the hits, with its sliders folded away below it."""

from PySide6.QtWidgets import QWidget

from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.gui.state.preferences import Preferences
from lmdesk.gui.widgets.model_picker import ModelPicker
from lmdesk.gui.widgets.switch import remembered_switch


class ModelBar(ModelPicker):
    """The Search tab's picker. Whoever chooses another model than the default sees its sliders."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__("Mo&del", preferences.ranking_model, has_controls=False)
        self._preferences = preferences
        self._name = self.spec.name
        self.unfold = remembered_switch(
            preferences, "sliders", "Sliders", "Show the model's settings"
        )
        self.header.addWidget(self.unfold)
        QWidget.setTabOrder(self.models, self.unfold)
        self.unfold.toggled.connect(self._show_sliders)
        self.changed.connect(self._remember)

    def follow_model(self) -> None:
        is_unfolded = str(self.spec) != DEFAULT_MODEL or self._preferences.is_on("sliders")
        self.unfold.setChecked(is_unfolded)
        self._show_sliders(is_unfolded)

    def _show_sliders(self, is_unfolded: bool) -> None:
        if is_unfolded:
            self.make_controls()
            QWidget.setTabOrder(self.models, self.unfold)
        self.sliders.setVisible(is_unfolded)

    def _remember(self) -> None:
        self._preferences.choose_model(str(self.spec))
        if self.spec.name != self._name:
            self._name = self.spec.name
            self.follow_model()
