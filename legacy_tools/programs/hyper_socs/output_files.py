"""The files that a solved row writes."""

from __future__ import annotations

from legacy_tools.departure.solution import FiniteBurn

from .request import Request
from .rows import Row
from .saving import OutputFile
from .solution_files import CSV_SIGNATURE, DAT_NAME, DAT_SIGNATURE, SolutionCsv, hyper_socs_dat


def files_of(solution: FiniteBurn, row: Row, request: Request) -> list[OutputFile]:
    """A single case's solution files, ephemeris and figures. A table's row has its ephemeris."""
    case, csv_name = row.case, row.record.csv_name
    files = []
    if not request.is_table:
        history = SolutionCsv(solution, row.record.csv_times)
        files.append(OutputFile(case.folder / csv_name, CSV_SIGNATURE, history))
        files.append(OutputFile(case.folder / DAT_NAME, DAT_SIGNATURE, [hyper_socs_dat(solution)]))
    if request.oem:
        from .ephemeris import ephemeris_file  # loads ERFA

        files.append(ephemeris_file(solution, case, request.oem))
    if request.plot_format and not request.is_table:
        from .plots.files import departure_figures, figure_file  # loads matplotlib

        for name, figure in departure_figures(solution):
            path = case.figure_path(csv_name, name, request.plot_format)
            files.append(figure_file(figure, path))
    return files
