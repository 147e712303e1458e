"""Puts the algorithms in the Processing Toolbox."""

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider, QgsProject
from qgis.PyQt.QtGui import QIcon

from . import layers
from .algorithm import ICON
from .newstudy import NewStudy
from .program import CONNECTION_SETTING, PROGRAM_SETTING
from .results import Compare, Open, Run


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "fuelshed"

    def name(self) -> str:
        return "Fuelshed"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        for setting in (
            Setting(self.name(), PROGRAM_SETTING, "The program fuelshed", "", valuetype=Setting.FILE),
            Setting(self.name(), CONNECTION_SETTING, "Name of the default PostgreSQL connection", ""),
        ):
            ProcessingConfig.addSetting(setting)
            setting.read()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PROGRAM_SETTING)
        ProcessingConfig.removeSetting(CONNECTION_SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in (NewStudy, Run, Open, Compare):
            self.addAlgorithm(algorithm())


class Plugin:
    def __init__(self) -> None:
        self.provider = Provider()
        self.is_loaded = False

    def initProcessing(self) -> None:
        if not self.is_loaded:
            self.is_loaded = QgsApplication.processingRegistry().addProvider(self.provider)
            QgsProject.instance().layerLoaded.connect(layers.log_in_before_loading)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.is_loaded:
            QgsProject.instance().layerLoaded.disconnect(layers.log_in_before_loading)
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.is_loaded = False
