"""The vehicles and the traffic of a BLOC file."""

from tablier.bloc import grammar
from tablier.bloc.parser import Item
from tablier.bloc.tables import NOTHING, Draft, phase_of, whole

_BOTH = ("left", "right")
_BETA_Q = {1: 1.0, 2: 0.9}  # αQ1, which the manual's results take for LM2 in class 2


def _numbered(root: Item, name: str) -> dict[float, Item]:
    found: dict[float, Item] = {}
    for block in root.every(name):
        if first := found.get(block.number):
            raise block.refusal(f"number {block.number:g} is already used on line {first.line}")
        found[block.number] = block
    return found


def _referred(known: dict[float, Item], item: Item, block: str) -> Item:
    if item.number not in known:
        raise item.refusal(f"there is no BLOC {block} {item.number:g}")
    return known[item.number]


def _vehicle_name(number: float) -> str:
    return f"vehicle {number:g}"


def _axle(table: Draft, axle: Item) -> None:
    given = axle.get("N_ROUES")
    count = whole(given.number) if given else 1
    if not isinstance(count, int) or not 1 <= count <= 16:
        raise (given or axle).refusal("expected a whole number of wheels from 1 to 16")
    apart = axle.need("E_ROUES") if count > 1 else NOTHING
    table.number("x", axle)
    table.number("load", axle.need("POIDS"))
    table.set(
        "wheels", [apart.number * (rank - (count - 1) / 2) + 0.0 for rank in range(count)], apart
    )
    table.pair("patch", (axle.need("IMPACT_LONG"), axle.need("IMPACT_TRANS")))


def _vehicle(table: Draft, block: Item) -> None:
    table.set("name", _vehicle_name(block.number), block)
    table.number("length", block.need("LONGUEUR"))
    table.number("width", block.need("LARGEUR"))
    table.number("dynamic_factor", block.get("MAJORATION_DYNAMIQUE"))
    for axle in block.every("ESSIEU_XL"):
        _axle(table.appended("axles", axle), axle)


def _special(table: Draft, name: str, item: Item) -> None:
    """Dumpers always run alone, and fast unless the file says otherwise."""
    speed, dumper = item.get("LENT", "RAPIDE"), item.name in grammar.DUMPERS
    own = table.appended("special", item)
    own.set("name", name, item)
    own.set("alone", dumper or bool(item.get("SEUL")))
    own.set("fast", speed.name == "RAPIDE" if speed else dumper)
    own.set("frequent", not item.get("NON_FREQUENT"))


def _bands(table: Draft, key: str, zone: Item | None) -> None:
    if bands := zone and zone.get("BANDE_NEUTRALISEE"):
        table.pair(key, (bands.get("TOUT", "GAUCHE"), bands.get("TOUT", "DROITE")))


def _entry(study: Draft, block: Item, loading: Item) -> Draft:
    table = study.appended("traffic", block)
    table.set("profile", phase_of(loading.get("PROFIL_TRANSVERSAL")), loading)
    classes = Item("", 0, items=[item for zone in block.every("CHAUSSEE") for item in zone.items])
    table.number("class", classes.get("CLASSE"), whole)
    if beta := _BETA_Q.get(table.data.get("class", 2)):
        table.set("parameters", {"beta_Q": beta})
    for key, zone in (
        ("", "CHAUSSEE"),
        ("left_footway_", "TROTTOIR_GAUCHE"),
        ("right_footway_", "TROTTOIR_DROIT"),
    ):
        _bands(table, f"{key}neutral", loading.get(zone))
    table.set("loads", [], block)
    return table


def _assignment(study: Draft, block: Item, loading: Item, vehicles: dict[float, Item]) -> None:
    table, on_footways = _entry(study, block, loading), dict[str, set[str]]()
    zone: tuple[str, ...] = ()
    for item in block.items:
        if item.name in ("CHAUSSEE", "TROTTOIR"):
            side = (item.get("TOUT", "GAUCHE", "DROIT") or NOTHING).name
            zone = (
                ()
                if item.name == "CHAUSSEE"
                else {"GAUCHE": _BOTH[:1], "DROIT": _BOTH[1:]}.get(side, _BOTH)
            )
        elif item.name in grammar.CARRIAGEWAY_LOADS:
            table.data["loads"].append(grammar.CARRIAGEWAY_LOADS[item.name])
        elif item.name in grammar.FOOTWAY_LOADS:
            on_footways.setdefault(grammar.FOOTWAY_LOADS[item.name], set()).update(zone or _BOTH)
        elif item.name in grammar.DUMPERS:
            _special(table, item.name, item)
        elif item.name == "LM3":
            for named in item.items or [item.need(*grammar.SPECIAL)]:
                _special(table, grammar.SPECIAL[named.name], named)
        elif item.name == "LM3_GENERALISE":
            if zone:
                raise item.refusal(
                    "not covered on a footway; for the carriageway, put it after CHAUSSEE"
                )
            _special(
                table, _vehicle_name(_referred(vehicles, item, "VEHICULE_GENERALISE").number), item
            )
    for number, sides in enumerate(
        dict.fromkeys(tuple(sorted(own)) for own in on_footways.values())
    ):
        table = _entry(study, block, loading) if number else table
        table.set("footways", list(sides))
        table.data["loads"] += [name for name, own in on_footways.items() if own == set(sides)]


def add(study: Draft, root: Item) -> None:
    vehicles, loadings = (
        _numbered(root, "VEHICULE_GENERALISE"),
        _numbered(root, "PROFIL_CHARGEMENT"),
    )
    for block in root.every("AFFECTATION_CHARGES"):
        loading = _referred(loadings, block.need("PROFIL_CHARGEMENT"), "PROFIL_CHARGEMENT")
        _assignment(study, block, loading, vehicles)
    for block in vehicles.values():
        _vehicle(study.appended("vehicles", block), block)
