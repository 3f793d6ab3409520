"""One shop's work, from the bytes of its files to the bytes of its workbook. It opens no file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from jrp_excel.commands.batch.roles import PRODUCTS
from jrp_excel.commands.tasks import BAD_INPUT, Task, exit_status, reasons
from jrp_excel.errors import InputError
from jrp_excel.hosts.readers import book_of
from jrp_excel.pipeline import Source
from jrp_excel.report.totals import yearly_cost
from jrp_excel.result import Result
from jrp_excel.runner import HERE, WorkLostError
from jrp_excel.tables.cells.grid import Request


class Job(NamedTuple):
    task: Task
    files: Mapping[str, tuple[bytes, str]] | InputError  # each role's content and name
    request: Request
    wants_workbook: bool


class Outcome(NamedTuple):
    status: str
    exit_status: int
    content: dict[str, Any]  # for --json
    messages: Sequence[str]
    figures: tuple[Any, ...] = ()  # a plan's suppliers, products and yearly cost
    workbook: bytes = b""

    @property
    def failed(self) -> bool:
        return self.exit_status == BAD_INPUT


def work(job: Job) -> Outcome:
    if isinstance(job.files, InputError):
        return failure(job.task, job.files)
    try:
        encoding = job.request.settings.get("encoding")
        books: dict[str, Any] = {role: book_of(*file, encoding) for role, file in job.files.items()}
        source = Source(books.pop(PRODUCTS), replace(job.request, **books))
        answer = job.task.answer(source, HERE)
        workbook = job.task.workbook(answer) if job.wants_workbook else b""
        content = answer.to_dict()
    except InputError as error:
        return failure(job.task, error)
    except Exception as error:  # lack of memory, or a fault of ours: the other shops go on
        text = f"The work broke off ({error!r}). Run it alone, to see where."
        return failure(job.task, WorkLostError(text))
    status, figures = "done", ()
    if isinstance(answer, Result):
        plans = answer.plans
        products = sum(len(plan.supplier.products) for plan in plans)
        status, figures = answer.status, (len(plans), products, sum(map(yearly_cost, plans)))
    messages = [*reasons(answer), *content["warnings"]]
    return Outcome(status, exit_status(answer), content, messages, figures, workbook)


def lost(job: Job, error: InputError) -> Outcome:
    return failure(job.task, job.files if isinstance(job.files, InputError) else error)


def failure(task: Task, error: InputError) -> Outcome:
    empty: dict[str, Any] = {"solve": {"total_cost": None, "plans": []}, "order": {"orders": []}}
    content = empty.get(task.command, {}) | {"errors": error.lines()}
    status = "failed" if isinstance(error, WorkLostError) else "bad input"
    return Outcome(status, BAD_INPUT, content, error.lines())
