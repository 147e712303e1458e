"""What the algorithms share."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingParameterProviderConnection,
)
from qgis.PyQt.QtGui import QIcon

from .program import CONNECTION_SETTING, Cancelled, Program, setting

ICON = str(Path(__file__).with_name("icon.svg"))
SCENARIO_FILES = "Scenarios (*.toml)"

Values = dict[str, object]


class Algorithm(QgsProcessingAlgorithm):
    """A subclass's name, in small letters, is its id."""

    title: str
    help: str
    program: Program

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        return self.help

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add_connection_parameter(self) -> None:
        self.addParameter(QgsProcessingParameterProviderConnection(
            "CONNECTION", "Database (default: Fuelshed's own)", "postgres", setting(CONNECTION_SETTING) or None, True))

    def prepareAlgorithm(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> bool:
        self.program = Program(self.parameterAsConnectionName(parameters, "CONNECTION", context), feedback)
        return True

    def processAlgorithm(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        try:
            return self.work(parameters, context, feedback)
        except Cancelled:
            feedback.pushInfo("Cancelled. A run publishes all of its results or none, so the last result is whole.")
            return {}

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        raise NotImplementedError
