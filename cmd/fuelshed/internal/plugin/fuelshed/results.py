"""The algorithms that run a scenario, open its results and compare them."""

from __future__ import annotations

import json
import re

from qgis.core import (
    QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsProcessingOutputNumber,
    QgsProcessingOutputString, QgsProcessingOutputVectorLayer, QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination, QgsProcessingParameterString, QgsProject,
)

from . import layers
from .algorithm import SCENARIO_FILES, Algorithm, Values

REPORT_FILES = "HTML files (*.html);;Excel workbooks (*.xlsx)"
OUTPUT_LAYERS = {"PLANTS": "plants", "SUPPLY_AREAS": "supply_areas"}


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


class Open(Algorithm):
    title = "Open a study's results"
    help = """Adds the layers that a scenario last published to the project, with their styles. Nothing is solved again.

Give the scenario's file, or type its name. The layers read the database, so they show each later run too."""
    study: layers.Study | None = None

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        self.add_scenario_parameters()
        self.add_connection_parameter()
        self.addParameter(QgsProcessingParameterFileDestination("REPORT", "Report", REPORT_FILES, optional=True))
        self.addOutput(QgsProcessingOutputString("STUDY", "Name of the study"))
        self.addOutput(QgsProcessingOutputNumber("NPV", "Net present value"))
        for name, table in OUTPUT_LAYERS.items():
            self.addOutput(QgsProcessingOutputVectorLayer(name, table.replace("_", " ").capitalize()))

    def add_scenario_parameters(self) -> None:
        # QGIS refuses what matches no filter, as a study's name would.
        self.addParameter(QgsProcessingParameterFile("SCENARIO", "Scenario", fileFilter=SCENARIO_FILES + ";;All files (*)"))

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        return self.open(["--", self.parameterAsFile(parameters, "SCENARIO", context)], parameters, context)

    def open(self, scenario: list[str], parameters: Values, context: QgsProcessingContext) -> Values:
        study: layers.Study = json.loads(self.program.call("qgis", "layers", *scenario))
        self.program.log_in()
        layers.use_authentication(study, self.program.server)
        sources = {layer["table"]: "postgres://" + layer["source"] for layer in study["layers"]}
        results: Values = {"STUDY": study["name"], "NPV": study["npv"]}
        results.update({name: sources[table] for name, table in OUTPUT_LAYERS.items()})
        report = self.parameterAsFileOutput(parameters, "REPORT", context)
        if report and study["npv"] is not None:
            self.program.call("report", "--output=" + report, *scenario)
            results["REPORT"] = report
        self.study = study
        return results

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        if self.study and context.project():
            layers.show(context.project(), self.study, self.program.connection)
        return {}


class Run(Open):
    title = "Run a study"
    help = """Finds the plan of highest net present value, publishes it in the database, and adds its layers to the project.

<b>To try a what-if</b>, list the changes, one on each line:
<code>finance.heat_per_mwh = 20<br>supply.radius_km = 30</code>
Give it a name of its own, or it replaces the scenario's results. The scenario's file is not changed.

If you cancel, the last result stays as it was."""

    def add_scenario_parameters(self) -> None:
        super().add_scenario_parameters()
        self.addParameter(QgsProcessingParameterString("SET", "What-if: changes, as KEY = VALUE", multiLine=True, optional=True))
        self.addParameter(QgsProcessingParameterString("NAME", "What-if: its name", optional=True))

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        changes = lines_of(self.parameterAsString(parameters, "SET", context))
        changes += ["name=" + name for name in lines_of(self.parameterAsString(parameters, "NAME", context))]
        flags = ["--set=" + re.sub(r"^name\s*=", "name=", change) for change in changes]
        scenario = ["--", self.parameterAsFile(parameters, "SCENARIO", context)]
        self.program.show_lines(self.program.call("run", *flags, *scenario))
        return self.open([flag for flag in flags if flag.startswith("--set=name=")] + scenario, parameters, context)


class Compare(Algorithm):
    title = "Compare plans"
    help = """Writes the published plans of several studies side by side: their maps, returns and differing assumptions.

List the studies, one on each line, by name or by the scenario's file. Run each of them first.

The page opens from Processing > Results Viewer."""

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        in_project = "\n".join(layers.studies_in(QgsProject.instance()))
        studies = QgsProcessingParameterString("SCENARIOS", "Studies, one on each line", multiLine=True)
        studies.setGuiDefaultValueOverride(in_project)
        self.addParameter(studies)
        self.add_connection_parameter()
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Comparison", REPORT_FILES))

    def work(self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Values:
        scenarios = lines_of(self.parameterAsString(parameters, "SCENARIOS", context))
        if not scenarios:
            raise QgsProcessingException("List the studies to compare, one on each line.")
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        self.program.show_lines(self.program.call("compare", "--output=" + output, "--", *scenarios))
        return {"OUTPUT": output}
