"""Keeps a study's published layers in a project."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from typing import TypedDict

import qgis.utils
from qgis.core import (
    QgsDataProvider, QgsDataSourceUri, QgsLayerTreeGroup, QgsMapLayer, QgsMessageLog, QgsProcessingException,
    QgsProcessingFeedback, QgsProject, QgsRectangle, QgsReferencedRectangle, QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject, QThread, pyqtSignal, pyqtSlot
from qgis.PyQt.QtXml import QDomDocument

from .program import Program

# These properties are saved with the project.
KEY, SOURCE, STYLE = "fuelshed/key", "fuelshed/source", "fuelshed/style"
CONNECTIONS = ("fuelshed", "connections")
# No connection has a slash in its name. `fuelshed export` writes this entry too.
DEFAULT_DATABASE = "/"


class Layer(TypedDict):
    group: str
    title: str
    table: str
    description: str
    source: str
    ticked: bool
    empty: bool
    qml: str


class Study(TypedDict):
    """What `fuelshed qgis layers` prints."""

    name: str
    npv: float | None
    extent: list[float]
    layers: list[Layer]


class MainThread(QObject):
    """In QGIS 3.22 a model finishes its steps in the background, where a project must not be changed."""

    queued = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.queued.connect(self.do)

    @pyqtSlot(object)
    def do(self, work: Callable[[], None]) -> None:
        if QThread.currentThread() == self.thread():
            work()
        else:
            self.queued.emit(work)


main_thread = MainThread()


def use_authentication(study: Study, server: QgsDataSourceUri | None) -> None:
    """A connection's entry in QGIS's password store may hold a certificate, so its layers refer to it."""
    if server is not None and server.authConfigId():
        for layer in study["layers"]:
            source = QgsDataSourceUri(layer["source"])
            source.setAuthConfigId(server.authConfigId())
            layer["source"] = source.uri(False)


def show(project: QgsProject, study: Study, connection: str) -> None:
    main_thread.do(lambda: add_or_refresh(project, study, connection))


def add_or_refresh(project: QgsProject, study: Study, connection: str) -> None:
    """Layers of an earlier run stay where the user put them, so that layouts and joins keep working."""
    known, _ = project.readListEntry(*CONNECTIONS)
    project.writeEntry(*CONNECTIONS, sorted({*known, connection or DEFAULT_DATABASE}))
    present = {layer.customProperty(KEY): layer for layer in project.mapLayers().values()}
    is_new = study["name"] not in studies_in(project)
    for listed in study["layers"]:
        key = f"{study['name']}/{listed['title']}"
        layer = present[key] if key in present else add(project, study, listed, key)
        refresh(layer, listed)
    show_alone(project, study["name"])
    if is_new and qgis.utils.iface and project == QgsProject.instance():
        qgis.utils.iface.mapCanvas().setReferencedExtent(QgsReferencedRectangle(QgsRectangle(*study["extent"]), layer.crs()))
        tree = qgis.utils.iface.layerTreeView()
        tree.expand(tree.node2index(study_group(project, study)))


def show_alone(project: QgsProject, name: str) -> None:
    """QGIS draws labels above all layers, so another study's would name plants that this plan lacks."""
    studies = studies_in(project)
    for node in project.layerTreeRoot().findGroups(True):
        if node.customProperty(KEY) in studies:
            node.setItemVisibilityChecked(node.customProperty(KEY) == name)


def add(project: QgsProject, study: Study, listed: Layer, key: str) -> QgsVectorLayer:
    layer = QgsVectorLayer(listed["source"], listed["title"], "postgres", QgsVectorLayer.LayerOptions(False))
    if not layer.isValid():
        raise QgsProcessingException(
            f"QGIS could not open {study['name']}.{listed['table']}. View > Panels > Log Messages gives the reason.")
    layer.setCustomProperty(KEY, key)
    layer.setCustomProperty(SOURCE, listed["source"])
    metadata = layer.metadata()
    metadata.setAbstract(listed["description"])
    layer.setMetadata(metadata)
    layer.setReadOnly(True)  # the next run would overwrite any edit
    project.addMapLayer(layer, False)
    node = group(study_group(project, study), f"{study['name']}/{listed['group']}", listed["group"], -1).addLayer(layer)
    node.setItemVisibilityChecked(listed["ticked"])
    node.setExpanded(listed["ticked"] and not listed["empty"])
    return layer


def study_group(project: QgsProject, study: Study) -> QgsLayerTreeGroup:
    return group(project.layerTreeRoot(), study["name"], study["name"], 0)


def group(parent: QgsLayerTreeGroup, key: str, title: str, place: int) -> QgsLayerTreeGroup:
    found = next((g for g in parent.findGroups(True) if g.customProperty(KEY) == key), None)
    if found is None:
        found = parent.insertGroup(place, title)
        found.setCustomProperty(KEY, key)
    return found


def refresh(layer: QgsVectorLayer, listed: Layer) -> None:
    if layer.customProperty(SOURCE) != listed["source"] or not layer.isValid():
        layer.setDataSource(listed["source"], layer.name(), "postgres", QgsDataProvider.ProviderOptions())
        layer.setCustomProperty(SOURCE, listed["source"])
    layer.reload()
    layer.updateExtents()
    # A user's own style stays, unless the plan changes the classes or colours.
    digest = hashlib.sha256(listed["qml"].encode()).hexdigest()
    if layer.customProperty(STYLE) != digest:
        style = QDomDocument()
        style.setContent(listed["qml"])
        layer.importNamedStyle(style, QgsMapLayer.StyleCategory.Symbology | QgsMapLayer.StyleCategory.Labeling)
        layer.setCustomProperty(STYLE, digest)
        layer.emitStyleChanged()
    layer.triggerRepaint()


def studies_in(project: QgsProject) -> list[str]:
    """From the bottom of the layer tree up, which is the order in which they were added."""
    keys = [node.layer().customProperty(KEY) for node in reversed(project.layerTreeRoot().findLayers()) if node.layer()]
    return list(dict.fromkeys(key.partition("/")[0] for key in keys if key))


def log_in_before_loading(loaded: int, total: int) -> None:
    """Lets a saved project open with no password, and starts the private cluster if it needs that."""
    if loaded > 0:
        return
    connections, _ = QgsProject.instance().readListEntry(*CONNECTIONS)
    for connection in connections:
        try:
            Program("" if connection == DEFAULT_DATABASE else connection, QgsProcessingFeedback()).log_in()
        except QgsProcessingException as fault:
            QgsMessageLog.logMessage(str(fault), "Fuelshed")
