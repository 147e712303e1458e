"""Says where the program finds a layer of the project."""

from __future__ import annotations

import itertools
import os
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCoordinateTransformContext, QgsCsException,
    QgsDataSourceUri, QgsMapLayer, QgsProcessingException, QgsProviderRegistry, QgsRasterFileWriter, QgsRasterLayer,
    QgsRasterPipe, QgsVectorFileWriter, QgsVectorLayer,
)

from .algorithm import Values
from .program import Program

# QGIS has no options for these formats, so the program sees the same features in them.
PLAIN_FORMATS = ("GPKG", "ESRI Shapefile", "GeoJSON", "FlatGeobuf", "OpenFileGDB")
NUMERIC_RASTERS = ("gdal", "postgresraster", "virtualraster", "wcs", "grassraster")


class Sources:
    """Links to a layer's own file or table where that holds just what QGIS shows, and otherwise copies the layer."""

    def __init__(self, scenario: Path, program: Program, transforms: QgsCoordinateTransformContext) -> None:
        self.folder = scenario.parent
        self.copies = scenario.with_name(scenario.stem + "_layers")
        self.program = program
        self.transforms = transforms

    def keys(self, layer: QgsMapLayer, role: str) -> Values:
        is_raster = isinstance(layer, QgsRasterLayer) and layer.providerType() in NUMERIC_RASTERS
        if not is_raster and not isinstance(layer, QgsVectorLayer):
            raise QgsProcessingException(f"{layer.name()} holds neither features nor pixels with numbers. Choose another layer.")
        link = None if is_altered(layer) else self.file_link(layer) or self.table_link(layer)
        if link is None:
            path = self.copy_raster(layer, role) if is_raster else self.copy_features(layer, role)
            self.program.feedback.pushInfo(f"{layer.name()} is copied to {path}, so later changes to it do not reach the study.")
            return {"path": self.path_text(path)}
        if layer.crs().isValid() and layer.crs() != layer.dataProvider().crs():
            link["crs"] = crs_text(layer.crs())
        if is_raster and (marks := [limits.min() for limits in layer.dataProvider().userNoDataValues(1)]):
            link["nodata"] = marks
        return link

    def file_link(self, layer: QgsMapLayer) -> Values | None:
        provider = layer.providerType()
        if provider != "gdal" and (provider != "ogr" or layer.storageType() not in PLAIN_FORMATS):
            return None
        parts = QgsProviderRegistry.instance().decodeUri(provider, layer.source())
        path, name = parts.pop("path", ""), parts.pop("layerName", None)
        if any(parts.values()) or not os.path.exists(path):
            return None
        return {"path": self.path_text(Path(path)), **({"layer": name} if name else {})}

    def table_link(self, layer: QgsMapLayer) -> Values | None:
        if layer.providerType() not in ("postgres", "postgresraster"):
            return None
        source = QgsDataSourceUri(layer.source())
        if source.sql() or source.table().startswith("(") or address(source) != address(self.program.log_in()):
            return None
        parts = ['"' + part.replace('"', '""') + '"' for part in (source.schema(), source.table()) if part]
        return {"table": ".".join(parts), "layer": source.geometryColumn()}

    def path_text(self, path: Path) -> str:
        """A relative path lets the study move with its layers."""
        path = Path(os.path.abspath(path))
        return Path(os.path.relpath(path, self.folder) if self.folder.parent in path.parents else path).as_posix()

    def new_path(self, role: str, extension: str) -> Path:
        """An earlier copy is never replaced: another scenario, or the project, may be reading it."""
        self.copies.mkdir(exist_ok=True)
        names = itertools.chain([role], (f"{role}_{number}" for number in itertools.count(2)))
        return next(path for name in names if not (path := self.copies / (name + extension)).exists())

    def copy_features(self, layer: QgsVectorLayer, role: str) -> Path:
        path = self.new_path(role, ".gpkg")
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.fileEncoding = "UTF-8"
        # A field named fid or geom would otherwise be taken for the GeoPackage's own.
        options.layerOptions = [f"FID={path.stem}_copy_fid", f"GEOMETRY_NAME={path.stem}_copy_geom"]
        error, reason, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), self.transforms, options)
        if error != QgsVectorFileWriter.WriterError.NoError:
            raise QgsProcessingException(f"{layer.name()} could not be copied to {path}: {reason}")
        return path

    def copy_raster(self, layer: QgsRasterLayer, role: str) -> Path:
        path = self.new_path(role, ".tif")
        pixels = QgsRasterPipe()
        pixels.set(layer.dataProvider().clone())
        error = QgsRasterFileWriter(str(path)).writeRaster(
            pixels, layer.width(), layer.height(), layer.extent(), layer.crs(), self.transforms)
        if error != QgsRasterFileWriter.WriterError.NoError:
            raise QgsProcessingException(f"{layer.name()} could not be copied to {path}. Export it as a GeoTIFF, and choose that.")
        return path

    def extent_in_degrees(self, layer: QgsMapLayer) -> list[float] | None:
        if not layer.crs().isValid() or layer.extent().isNull():
            return None
        to_degrees = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem("EPSG:4326"), self.transforms)
        try:
            box = to_degrees.transformBoundingBox(layer.extent(), handle180Crossover=True)
        except QgsCsException:
            return None
        return [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]


def is_altered(layer: QgsMapLayer) -> bool:
    """A filter is not passed on as `where`, since each provider's SQL has a meaning of its own."""
    if not isinstance(layer, QgsVectorLayer):
        return False
    has_added_fields = layer.fields().count() != layer.dataProvider().fields().count()
    return bool(layer.subsetString() or layer.isModified() or has_added_fields)


def address(source: QgsDataSourceUri) -> tuple[str, str, str]:
    return source.host().replace("localhost", "127.0.0.1"), source.port() or "5432", source.database()


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    return str(crs.authid() if crs.authid().startswith(("EPSG:", "ESRI:")) else crs.toWkt())
