"""Where the cases of a batch run: on this machine's cores, or on Dask."""

from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from tablier.batch.case import Case, Outcome, Processes, run_here
from tablier.fem.errors import AnalysisError
from tablier.status import FAILED

Finished = Generator[tuple[Case, Outcome], None, None]
_PATIENCE = 15  # seconds, for the scheduler to answer


def locally(cases: Sequence[Case], jobs: int) -> Finished:
    pool, processes = ThreadPoolExecutor(jobs), Processes()
    try:
        futures = {pool.submit(processes.run, case): case for case in cases}
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        processes.stop()


def on_dask(cases: Sequence[Case], address: str) -> Finished:
    """Dask gives the cases of a worker that dies to the others."""
    try:
        import distributed
    except ImportError:
        raise AnalysisError(
            "A scheduler needs Dask: install Tablier with its extra [dask]."
        ) from None
    try:
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise AnalysisError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        futures = {client.submit(run_here, case, pure=False): case for case in cases}
        for future in distributed.as_completed(list(futures), loop=client.loop):
            case = futures.pop(future)
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Outcome(FAILED, f"{case.label}: Dask could not run it: {error!r}")
            future.release()
            yield case, outcome
