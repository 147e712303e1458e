"""Runs the program fuelshed, and passes on what it says."""

from __future__ import annotations

import itertools
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import IO, TypedDict

from qgis.core import (
    QgsApplication, QgsCredentials, QgsDataSourceUri, QgsProcessingException, QgsProcessingFeedback,
    QgsProviderRegistry, QgsSettings,
)

PROGRAM_SETTING = "FUELSHED_PROGRAM"
CONNECTION_SETTING = "FUELSHED_CONNECTION"

POLL_SECONDS = 0.1
SECONDS_TO_STOP = 15
WRONG_PASSWORD = "SQLSTATE 28P01"


class Cancelled(Exception):
    pass


class Event(TypedDict, total=False):
    event: str
    text: str
    done: int
    total: int


def setting(name: str) -> str:
    return str(QgsSettings().value("Processing/Configuration/" + name) or "")


def find_program() -> str:
    """Tries the setting, then the path that `fuelshed qgis install` recorded, then the PATH."""
    record = Path(__file__).with_name("program.txt")
    recorded = record.read_text(encoding="utf-8") if record.exists() else ""
    chosen = setting(PROGRAM_SETTING)
    found = shutil.which(chosen) if chosen else shutil.which(recorded) or shutil.which("fuelshed")
    if not found:
        raise QgsProcessingException(
            f"The program {chosen or 'fuelshed'} was not found. "
            "Give its path under Settings > Options > Processing > Providers > Fuelshed.")
    return found


def saved_connection(name: str) -> QgsDataSourceUri:
    saved = QgsProviderRegistry.instance().providerMetadata("postgres").connections(False)
    if name not in saved:
        raise QgsProcessingException(
            f'QGIS has no PostgreSQL connection named "{name}". Add it in the Browser panel, or choose another.')
    return QgsDataSourceUri(saved[name].uri())


def realm(server: QgsDataSourceUri) -> str:
    """The name under which QGIS keeps a typed password until it closes."""
    bare = QgsDataSourceUri(server)
    bare.setPassword("")
    return str(bare.connectionInfo(False))


def remember_password(server: QgsDataSourceUri) -> None:
    if server.password():
        QgsCredentials.instance().put(realm(server), server.username(), server.password())


class Program:
    """The program, on a saved connection or else on its own default database."""

    def __init__(self, connection: str, feedback: QgsProcessingFeedback) -> None:
        self.path = find_program()
        self.connection = connection
        self.feedback = feedback
        self.server = saved_connection(connection) if connection else None
        self.environment = dict(os.environ)
        # On macOS, QGIS's own GDAL tools are not on the PATH.
        tools = os.path.join(QgsApplication.prefixPath(), "bin")
        self.environment["PATH"] = os.pathsep.join([*os.get_exec_path(), tools])
        self._pass_on_server()

    def _pass_on_server(self) -> None:
        # Other users can see a program's arguments, but not its environment.
        if self.server is not None:
            self.environment["FUELSHED_DATABASE_URL"] = self.server.connectionInfo(True)

    def log_in(self) -> QgsDataSourceUri:
        """Gives QGIS the password for this session, as if it had been typed. Returns the server, without it."""
        login = json.loads(self.call("qgis", "login"))
        server = QgsDataSourceUri(login["conninfo"])
        server.setPassword(login["password"])
        remember_password(server)
        return QgsDataSourceUri(login["conninfo"])

    def call(self, *arguments: str, stdin: str | None = None) -> str:
        """Returns the standard output, or raises the program's faults."""
        for attempt in itertools.count():
            status, output, faults = self._run(arguments, stdin)
            if status == 0:
                break
            if self.feedback.isCanceled():
                raise Cancelled()
            message = "\n".join(faults) or f"{self.path} ended with status {status}."
            if WRONG_PASSWORD not in message or not self._ask_for_password(message):
                raise QgsProcessingException(message)
        if attempt > 0:
            remember_password(self.server)
        return output

    def _ask_for_password(self, reason: str) -> bool:
        """A connection need not store its password. QGIS then asks, as it does for a layer."""
        if self.server is None or self.server.authConfigId():
            return False
        given, user, password = QgsCredentials.instance().get(realm(self.server), self.server.username(), "", reason)
        if given:
            self.server.setUsername(user)
            self.server.setPassword(password)
            self._pass_on_server()
        return bool(given)

    def _run(self, arguments: tuple[str, ...], stdin: str | None) -> tuple[int, str, list[str]]:
        flags = ["--json-progress", "--stop-on-eof"] if stdin is None else ["--json-progress"]
        with tempfile.TemporaryFile() as output:
            try:
                process = subprocess.Popen(
                    [self.path, *flags, *arguments], env=self.environment,
                    stdin=subprocess.PIPE, stdout=output, stderr=subprocess.PIPE,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
            except OSError as error:
                raise QgsProcessingException(f"{self.path} could not be started: {error.strerror}") from None
            assert process.stdin and process.stderr
            with process.stdin:
                if stdin is not None:
                    process.stdin.write(stdin.encode())
                    process.stdin.close()
                faults = self._follow(process, process.stdin, process.stderr)
            status = process.wait()
            output.seek(0)
            return status, output.read().decode(errors="replace"), faults

    def _follow(self, process: subprocess.Popen[bytes], stdin: IO[bytes], stderr: IO[bytes]) -> list[str]:
        # Windows cannot poll a pipe, so a thread reads it.
        lines: queue.Queue[bytes | None] = queue.Queue()
        threading.Thread(target=read_lines, args=(stderr, lines), daemon=True).start()
        faults: list[str] = []
        deadline = float("inf")
        while True:
            if self.feedback.isCanceled() and not stdin.closed:
                stdin.close()
                deadline = time.monotonic() + SECONDS_TO_STOP
            if time.monotonic() > deadline:
                process.kill()
                return faults
            try:
                line = lines.get(timeout=POLL_SECONDS)
            except queue.Empty:
                continue
            if line is None:
                return faults
            event = parse_event(line)
            if event["event"] == "fault":
                faults.append(event["text"])
            else:
                self._show(event)

    def _show(self, event: Event) -> None:
        kind, text = event["event"], event["text"]
        if kind == "stage":
            self.feedback.setProgress(0)
            self.feedback.setProgressText(text)
        elif kind == "warning":
            self.feedback.pushWarning(text)
        else:
            self.show_lines("  " + text)
        if event.get("total"):
            self.feedback.setProgress(100 * event.get("done", 0) / event["total"])

    def show_lines(self, text: str) -> None:
        """Keeps the columns of a table: the log is HTML, which would merge the spaces."""
        for line in text.strip("\n").splitlines():
            self.feedback.pushConsoleInfo(line.replace("  ", "\N{NO-BREAK SPACE}" * 2))


def read_lines(pipe: IO[bytes], lines: queue.Queue[bytes | None]) -> None:
    with pipe:
        for line in pipe:
            lines.put(line)
    lines.put(None)


def parse_event(line: bytes) -> Event:
    """A usage error, as from an older program, is plain text."""
    text = line.decode(errors="replace").rstrip()
    if text.startswith('{"event"'):
        event: Event = json.loads(text)
        return event
    return {"event": "fault", "text": text}
