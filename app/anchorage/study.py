"""The study of an anchorage: the code's method, the elements, and the two side by side."""

from collections.abc import Iterator

from tablier.anchorage import code_results, element_results, elements, pictures, report
from tablier.anchorage.problem import AnchorageProblem
from tablier.checks.anchorage.design import BlockDesign
from tablier.models.anchorage.diffusion import by_panels, by_statics
from tablier.models.anchorage.panels import Panels
from tablier.models.anchorage.prisms import symmetric_prisms
from tablier.models.phrase import Phrase
from tablier.postprocess.findings import Findings, Progress


def _not_checked(problem: AnchorageProblem) -> Iterator[str]:
    if not problem.code:
        yield "no_rules"
        return
    yield from ("anchor_device", "tendon_curves", "anchorage_links")
    if len(problem.ages) == 1:
        yield "later_ages"
    if problem.mesh.model == "plane":
        yield "plane_model"


def _conditions(findings: Findings) -> Iterator[Phrase]:
    compared = {row["panel"]: row for row in findings.tables["band_totals"].rows}
    for row in findings.tables["steel"].rows:
        place = row["panel"]
        if both := compared.get(place):
            areas = {"code": 1e4 * both["code_steel"], "fe": 1e4 * both["fe_steel"]}
            yield Phrase("condition.anchorage", place=place, **areas)
        else:
            yield Phrase("condition.anchorage_code", place=place, code=1e4 * row["total"])


def analyse(problem: AnchorageProblem, progress: Progress) -> Findings:
    block, code = problem.block, problem.code
    panels, prisms = (
        Panels(block, [problem.cuts.cuts_y, problem.cuts.cuts_z]),
        symmetric_prisms(block),
    )
    diffusion = by_panels(block, panels, by_statics(block, panels))
    strength = problem.concrete.strength
    design = (
        BlockDesign(code, block, panels, prisms, diffusion, problem.ages, strength)
        if code
        else None
    )
    findings = Findings(
        kind="anchorage",
        title=problem.title,
        data=list(problem.data),
        parameters=code.parameters() if code else [],
        checks=list(design.checks()) if design else [],
        missing=[],
        warnings=list(problem.warnings),
        not_checked=[Phrase(f"not_checked.{key}") for key in _not_checked(problem)],
    )
    findings.pictures["anchors"] = pictures.face(block, prisms)
    code_results.add_anchors(findings, block, prisms)
    code_results.add_cuts(findings, block, panels, diffusion, design)
    steel = code_results.add_design(findings, problem, design) if design else {}
    spreads = {index: own.bursting_length for index, own in steel.items()}
    parts = list(elements.solve(problem, panels, spreads, progress))
    element_results.add(findings, problem, panels, parts, steel)
    for part in parts:
        pictures.add(findings, part, panels)
    findings.conditions += _conditions(findings) if design else []
    findings.outline = report.outline(findings, problem)
    return findings
