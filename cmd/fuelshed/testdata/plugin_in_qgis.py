"""Uses the plugin within the QGIS application, from a folder that holds the demo. TEST_DATABASE is a URL."""

import os
import sys
import traceback
from pathlib import Path
from urllib.parse import unquote, urlparse

import processing
from qgis.core import (
    QgsApplication, QgsCredentials, QgsDataSourceUri, QgsProcessingAlgRunnerTask, QgsProcessingContext,
    QgsProcessingException, QgsProcessingFeedback, QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource, QgsProject, QgsProviderRegistry, QgsRasterLayer, QgsVectorFileWriter,
    QgsVectorLayer, QgsVectorLayerExporter,
)
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop, QTimer, QUrl
from qgis.PyQt.QtWidgets import QApplication

HOME = Path.cwd()
LAYERS = HOME / "demo" / "layers"
SCENARIO = HOME / "study" / "-a 'b'.toml"
URL = urlparse(os.environ["TEST_DATABASE"])
PASSWORD = unquote(URL.password)
CONNECTION = "the team's server"
ODD = 'parks "<b>" \\ ñ\'; --'

project = QgsProject.instance()
log = []


class Feedback(QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__()
        self.cancel_at = cancel_at

    def pushInfo(self, text, *_):
        log.append(text)

    pushConsoleInfo = pushWarning = reportError = pushInfo

    def setProgressText(self, text):
        log.append(text)
        if text == self.cancel_at:
            self.cancel()


def run(algorithm, **parameters):
    return processing.run(algorithm, {"CONNECTION": CONNECTION, **parameters}, feedback=Feedback())


def run_in_background(algorithm, feedback, **parameters):
    """As the toolbox does."""
    context, loop, outcome = QgsProcessingContext(), QEventLoop(), []
    context.setProject(project)
    task = QgsProcessingAlgRunnerTask(algorithm, {"CONNECTION": CONNECTION, **parameters}, context, feedback)
    task.executed.connect(lambda ok, results: (outcome.extend([ok, results]), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    QCoreApplication.processEvents()
    return outcome


def fault_of(algorithm, **parameters):
    start = len(log)
    try:
        run(algorithm, **parameters)
    except QgsProcessingException as fault:
        return "\n".join([*log[start:], str(fault)])
    raise AssertionError(f"{algorithm} took {parameters}")


def registered(name):
    return QgsApplication.processingRegistry().algorithmById("fuelshed:" + name)


def server(password=PASSWORD):
    uri = QgsDataSourceUri()
    uri.setConnection(URL.hostname, str(URL.port), URL.path[1:], URL.username, password)
    return uri


def database():
    keep = {"saveUsername": True, "savePassword": True}
    return QgsProviderRegistry.instance().providerMetadata("postgres").createConnection(server().uri(False), keep)


def added(layer):
    assert layer.isValid(), layer.source()
    return project.addMapLayer(layer).id()


def vector(name):
    return QgsVectorLayer(str(LAYERS / name), name)


def inputs():
    """The demo's layers, each in another of the forms that a project holds."""
    packed, options = str(LAYERS / "all.gpkg"), QgsVectorFileWriter.SaveVectorOptions()
    for options.layerName in ("lake", "roads"):
        QgsVectorFileWriter.writeAsVectorFormatV3(vector(options.layerName + ".geojson"), packed, project.transformContext(), options)
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer

    lines, table = vector("power_lines.geojson"), server()
    table.setDataSource("public", "Power lines", "geom", "", "id")
    table.setWkbType(lines.wkbType())
    QgsVectorLayerExporter.exportLayer(lines, table.uri(False), "postgres", lines.crs())

    parks = vector("parks.geojson")
    parks.setName(ODD)
    parks.setSubsetString(f"name = '{next(parks.getFeatures())['name']}'")
    lake = vector("lake.geojson")
    scratch = QgsVectorLayer("Polygon?crs=" + lake.crs().authid(), ODD, "memory")
    scratch.dataProvider().addFeatures(list(lake.getFeatures()))
    towns = QUrl.fromLocalFile(str(LAYERS / "towns.csv")).toString(QUrl.ComponentFormattingOption.FullyEncoded)
    return {
        "REGION": added(vector("region.geojson")),
        "BIOMASS_RASTER": added(QgsRasterLayer(str(LAYERS / "biomass.asc"), "biomass")), "BIOMASS_UNIT": "t/ha/yr",
        "ROADS": added(QgsVectorLayer(packed + "|layername=roads", "roads")),
        "POWER_GRID": added(QgsVectorLayer(table.uri(False), "lines", "postgres")),
        "CONSUMERS": added(QgsVectorLayer(towns + "?xField=x&yField=y&crs=EPSG:32718", "towns", "delimitedtext")),
        "CONSUMERS_DEMAND_FIELD": "heat_mwh", "CONSUMERS_NAME_FIELD": "name",
        "CONSTRAINTS": [added(parks), added(scratch)],
        "HEAT_PER_MWH": 28, "HEAT_PIPE_PER_KM": 650_000, "CELL_SIZE_M": 2000, "SPACING_KM": 20, "CURRENCY": "<$>",
        "PLANT_TYPES": [ODD, "5", 7500, 0.23, 35_000, 14_500_000, 600_000, "", 3],
        "NAME": "first", "OUTPUT": str(SCENARIO),
    }


def results(study):
    group = project.layerTreeRoot().findGroup(study)
    return {node.name(): node.layer() for node in group.findLayers()}


def plan(study):
    return sorted((plant["site"], plant["plant_type"], plant["npv"]) for plant in results(study)["Plants"].getFeatures())


def check_new_study():
    given = inputs()
    assert "unit is missing" in fault_of("fuelshed:newstudy", **{name: given[name] for name in ("NAME", "BIOMASS_RASTER", "OUTPUT")})
    run("fuelshed:newstudy", **given)
    text = SCENARIO.read_text()
    for line in ('crs = "EPSG:32718"', 'path = "../demo/layers/biomass.asc"', 'layer = "roads"', r'table = "\"public\".\"Power lines\""'):
        assert line in text, (line, text)
    assert PASSWORD not in text and "No problems found." in log and "[[plant_types]]" in Path(f"{SCENARIO}.bak").read_text()
    project.clear()


def check_run():
    ok, outputs = run_in_background(registered("run"), Feedback(), SCENARIO=str(SCENARIO), REPORT=str(HOME / "-r.html"))
    assert ok and "Solving" in log and Path(outputs["REPORT"]).exists()
    layers = results("first")
    assert len(layers) > 20 and all(layer.isValid() and layer.crs().authid() == "EPSG:32718" for layer in layers.values())
    assert layers["Plants"].labelsEnabled() and layers["Harvestable biomass"].renderer().type() == "graduatedSymbol"
    sites = {site for site, _, _ in plan("first")}
    assert sites and sites <= {category.value() for category in layers["Supply areas"].renderer().categories()}
    assert {kind for _, kind, _ in plan("first")} == {ODD}
    assert abs(sum(npv for _, _, npv in plan("first")) - outputs["NPV"]) < 1
    # The filter left one park, and the other constraint is the lake.
    areas = {f["name"]: f.geometry().area() for f in layers["Constraints"].getFeatures()}
    assert set(areas) == {ODD, ODD + " (2)"} and layers["Constraints"].featureCount() == 2, areas


def check_cancel():
    before, runs = plan("first"), "select status from fuelshed.runs order by run_id"
    endless = "finance.electricity_per_mwh = 200\noptimize.method = ga\noptimize.generations = 1_000_000"
    ok, _ = run_in_background(registered("run"), Feedback(cancel_at="Solving"), SCENARIO=str(SCENARIO), SET=endless)
    statuses = [row[0] for row in database().executeSql(runs)]
    assert not ok and plan("first") == before and statuses[0] == "succeeded" and statuses[1] not in ("succeeded", "running"), statuses


def check_faults():
    fault = fault_of("fuelshed:run", SCENARIO=str(SCENARIO), SET="finance.discount_rate=8")
    assert "write 0.08 for 8%" in fault and "Traceback" not in fault
    assert "no PostgreSQL connection" in fault_of("fuelshed:open", SCENARIO=str(SCENARIO), CONNECTION="gone")


def check_what_if_in_a_model():
    """A step reads the plants of the step before. The layers that are there stay, and the what-if gets its own."""
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    given = {"SCENARIO": str(SCENARIO), "CONNECTION": CONNECTION, "NAME": "single", "SET": "optimize.max_plants = 1"}
    for step, algorithm, sources in (
        ("run", "fuelshed:run", {name: source.fromStaticValue(value) for name, value in given.items()}),
        ("save", "native:savefeatures", {
            "INPUT": source.fromChildOutput("run", "PLANTS"), "OUTPUT": source.fromStaticValue(str(HOME / "plants.gpkg"))}),
    ):
        child = QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(step)
        for name, value in sources.items():
            child.addParameterSources(name, [value])
        model.addChildAlgorithm(child)
    ok, _ = run_in_background(model, Feedback())
    assert ok and len(plan("single")) == 1 < len(plan("first"))
    assert QgsVectorLayer(str(HOME / "plants.gpkg")).featureCount() == 1
    assert [project.layerTreeRoot().findGroup(name).isVisible() for name in ("single", "first")] == [True, False]


def check_open_and_compare():
    ids = set(project.mapLayers())
    run("fuelshed:open", SCENARIO="first", REPORT=None)
    assert set(project.mapLayers()) == ids
    page = run("fuelshed:compare", SCENARIOS=f"{SCENARIO}\nsingle", OUTPUT=str(HOME / "compared.html"))["OUTPUT"]
    assert "single" in Path(page).read_text()


def check_saved_project():
    path, before = HOME / "saved.qgs", plan("first")
    project.write(str(path))
    assert PASSWORD not in path.read_text() + "".join(log)
    project.clear()
    known, _, _ = QgsCredentials.instance().get(server("").connectionInfo(False), "", "")  # this forgets it
    assert known and project.read(str(path)) and plan("first") == before


def finish(status, text):
    print(*log[-30:], text, sep="\n", file=sys.__stdout__, flush=True)
    os._exit(status)


def refuse_dialogs():
    if dialog := QApplication.activeModalWidget():
        finish(1, "QGIS asks: " + dialog.windowTitle())


def main():
    try:
        database().store(CONNECTION)
        for check in (
            check_new_study, check_run, check_cancel, check_faults, check_what_if_in_a_model, check_saved_project, check_open_and_compare,
        ):
            check()
    except Exception:
        finish(1, traceback.format_exc())
    finish(0, "all checks passed")


sys.excepthook = lambda *error: finish(1, "".join(traceback.format_exception(*error)))
watch = QTimer()
watch.timeout.connect(refuse_dialogs)
watch.start(500)
QTimer.singleShot(0, main)
