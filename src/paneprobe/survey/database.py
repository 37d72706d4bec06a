"""The SQLite file behind the store: opening it, transactions, locks and what its errors mean."""

import shutil
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from paneprobe.errors import PaneprobeError

SCHEMA_VERSION = 1
_APPLICATION_ID = 0x50414E45  # "PANE"
_BUSY_SECONDS = 10.0
_NEARLY_FULL_BYTES = 1 << 20

# `number` keeps the order of entry, because a Pi's clock can run backwards between boots.
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS sites (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, parent TEXT,
    name_key TEXT NOT NULL, discarded INTEGER NOT NULL, document TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS windows (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, parent TEXT NOT NULL REFERENCES sites (id),
    name_key TEXT NOT NULL, discarded INTEGER NOT NULL, document TEXT NOT NULL);
CREATE INDEX IF NOT EXISTS windows_of_site ON windows (parent, name_key);
CREATE TABLE IF NOT EXISTS measurements (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE,
    parent TEXT NOT NULL REFERENCES windows (id),
    finished INTEGER NOT NULL, discarded INTEGER NOT NULL, document TEXT NOT NULL);
CREATE INDEX IF NOT EXISTS measurements_of_window ON measurements (parent);
CREATE TABLE IF NOT EXISTS samples (
    measurement INTEGER NOT NULL REFERENCES measurements (number), number INTEGER NOT NULL,
    seconds REAL NOT NULL, t1 REAL, t2 REAL, t3 REAL, t4 REAL, wind REAL, t_radiant REAL,
    rh REAL, lux REAL, flux REAL, wall_time REAL, events TEXT,
    PRIMARY KEY (measurement, number)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS aliases (foreign_id TEXT PRIMARY KEY, id TEXT NOT NULL);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {SCHEMA_VERSION};
"""


class StoreError(PaneprobeError):
    """The store cannot be read or written. What it already holds is untouched."""


class Database:
    """One connection, shared by threads. Where writing is impossible, reading still works."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._turn = threading.RLock()
        self._unwritable: StoreError | None = None
        try:
            with self.explained():
                path.parent.mkdir(parents=True, exist_ok=True)
                self._connection = self._connect("mode=rwc", prepare=True)
        except StoreError as error:
            log = Path(f"{path}-wal")
            try:
                # An immutable connection needs no side files, but would overlook a pending log.
                pending = log.exists() and log.stat().st_size > 0
                self._connection = self._connect("mode=ro" if pending else "mode=ro&immutable=1")
            except (sqlite3.Error, OSError, UnicodeDecodeError):
                raise error from error.__cause__
            self._unwritable = error

    def _connect(self, options: str, prepare: bool = False) -> sqlite3.Connection:
        uri = f"{self.path.absolute().as_uri()}?{options}"
        connection = sqlite3.connect(
            uri, timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
        )
        try:
            is_new = self._check_format(connection)
            if prepare:
                connection.executescript(
                    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON"
                )
                if is_new:
                    connection.executescript(f"BEGIN IMMEDIATE; {_SCHEMA} COMMIT;")
            elif is_new:
                raise sqlite3.OperationalError("there is nothing to read")
        except BaseException:
            connection.close()
            raise
        return connection

    def _check_format(self, connection: sqlite3.Connection) -> bool:
        """Refuse a file that this release must not touch. True if it is still empty."""
        application, version, tables = connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if tables and application != _APPLICATION_ID:
            raise self.damaged("it is another program's database")
        if version > SCHEMA_VERSION:
            raise StoreError(
                f"{self.path} was written by a newer paneprobe (format {version}; this one reads "
                f"up to {SCHEMA_VERSION}). Upgrade paneprobe. The file has not been changed."
            )
        return not tables

    def close(self) -> None:
        with self._turn, suppress(sqlite3.Error):
            self._connection.close()

    def query(self, sql: str, *values: object) -> Sequence[tuple[Any, ...]]:
        with self._turn, self.explained():
            return self._connection.execute(sql, values).fetchall()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All or nothing. One inside another is part of the outer one."""
        if self._unwritable:
            raise StoreError(str(self._unwritable))
        with self._turn, self.explained():
            if self._connection.in_transaction:
                yield self._connection
                return
            self._connection.execute("BEGIN IMMEDIATE")
            with self._connection:
                yield self._connection

    def try_lock(self, name: str) -> sqlite3.Connection | None:
        """Take a named lock, or None if it is taken. Closing it, or dying, releases it."""
        if self._unwritable:
            raise StoreError(str(self._unwritable))
        with self.explained():
            lock = sqlite3.connect(
                self.lock_path(name), timeout=0.05, isolation_level=None, check_same_thread=False
            )
            try:
                lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                lock.close()
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                return None
            return lock

    def lock_path(self, name: str) -> Path:
        return self.path.with_name(f"{name}.lock")

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn a failure of SQLite or of the folder into its cause and the next step."""
        try:
            yield
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            raise self._explain(error) from error

    def _explain(self, error: Exception) -> StoreError:
        folder = self.path.parent
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            return StoreError(
                f"Another program is writing to {self.path}. Let it finish, then try again."
            )
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            return self.damaged(str(error))
        if code == sqlite3.SQLITE_FULL or _nearly_full(folder):
            return StoreError(
                f"The disk that holds {folder} is full. What was saved before is safe. "
                "Free some space, then try again."
            )
        if code == sqlite3.SQLITE_IOERR:
            return StoreError(
                f"The disk that holds {folder} failed to read or write: it is full, over its "
                "quota or failing. Free some space, or copy the folder to another disk."
            )
        if isinstance(error, OSError) or code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
            return StoreError(
                f"Cannot write in {folder}: it is read-only, another user's, or not a folder. "
                "Make it writable, or set PANEPROBE_HOME to a folder that is."
            )
        return self.damaged(str(error))

    def damaged(self, detail: str) -> StoreError:
        return StoreError(
            f"The survey database {self.path} is damaged ({detail}). It has been left as it is. "
            "Rescue the sites that are whole with `paneprobe site export`. Then move it and any "
            f"{self.path.name}-wal file to a safe place; paneprobe starts a new one to import into."
        )


def _nearly_full(folder: Path) -> bool:
    try:
        usage = shutil.disk_usage(folder)
    except OSError:
        return False
    return usage.free < _NEARLY_FULL_BYTES < usage.total
