"""All the background work of the views, so that it can end with the folder."""

from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from lmdesk.gui.background.job import Job
from lmdesk.gui.background.latest_request import LatestRequest

Task = TypeVar("Task", LatestRequest, Job)


class Tasks(QObject):
    """The maker of requests and jobs. ``failed`` has the errors that the user should see."""

    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: list[LatestRequest | Job] = []

    @property
    def is_busy(self) -> bool:
        return any(task.is_busy for task in self._tasks)

    def new_request(self, *, reports: bool = True) -> LatestRequest:
        return self._adopt(LatestRequest(self), reports)

    def new_job(self) -> Job:
        return self._adopt(Job(self), True)

    def stop(self) -> None:
        for task in self._tasks:
            task.stop()

    def _adopt(self, task: Task, reports: bool) -> Task:
        if reports:
            task.failed.connect(self.failed)
        self._tasks.append(task)
        return task
