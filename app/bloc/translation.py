"""A BLOC file as the study that a TOML file would give. What it leaves out keeps its default."""

from typing import Any

from tablier.bloc import grammar, traffic
from tablier.bloc.parser import Item, parse
from tablier.bloc.tables import NOTHING, Draft, phase_of

_SIDES = ("GAUCHE", "DROIT")
_SURFACING = (0.8, 1.4)
_FACES = {
    "slab": ("TABLIER", "EXTRADOS", "INTRADOS"),
    "walls": ("PIEDROITS", "TERRE", "AIR"),
    "base": ("RADIER", "TERRE", "AIR"),
}


def _head(study: Draft, root: Item) -> None:
    program = root.need("PROGRAMME").need("PICF", "PIPO", "PSIDA", "PSIDP")
    if program.name != "PICF":
        raise program.refusal(
            "only PICF files are read. Open portals and slabs are described in TOML"
        )
    study.set("kind", "frame")
    if title := (root.get("OUVRAGE") or NOTHING).text.strip():
        study.set("title", title, root.get("OUVRAGE"))
    blocks = root.every("PROGRAMME", "COMMANDITAIRE", "SETRA", "OUVRAGE")
    study.set(
        "about",
        [
            f"{b.name} {item.name}: {item.text}"
            for b in blocks
            for item in b.items
            if item.text.strip()
        ],
    )
    study.table("rules").set("code", "EC2-FR")


def _frame(table: Draft, root: Item) -> None:
    slab, walls, base = (
        root.need(name) for name in ("COUPE_LONGITUDINALE", "PIEDROITS", "COUPE_RADIER")
    )
    table.number("opening", slab.need("PORTEE"))
    table.number("height", walls.need("HAUTEUR"))
    sizes = {
        "slab": slab.need("H_DALLE"),
        "walls": walls.need("EPAISSEUR"),
        "base": base.need("EPAISSEUR"),
    }
    for part, size in sizes.items():
        table.number(part, size)
    table.set(
        "may_thicken",
        [
            part
            for part, size in sizes.items()
            if (size.get("MINIMUM", "FIXE") or NOTHING).name != "FIXE"
        ],
    )
    table.number(
        "support_angle", (root.get("GEOMETRIE_EN_PLAN") or NOTHING).get("BIAIS"), "{!r} grad".format
    )
    for key, block in (("top_haunches", slab), ("bottom_haunches", base)):
        if haunches := block.get("GOUSSETS"):
            table.pair(key, (haunches.need("LARGEUR"), haunches.need("HAUTEUR")))
            table.number("haunch_flat", haunches.get("MEPLAT"))


def _ground(study: Draft, root: Item) -> None:
    study.table("soil").number("E", root.need("SOL_SEMELLE").need("E_SOL"))
    if block := root.get("REMBLAI_TECHNIQUE"):
        table = study.table("backfill", block)
        table.pair("ka", (block.get("KA_MIN"), block.get("KA_MAX")), (0.25, 0.5))
        table.weight(block, (1, 1))
    if block := root.get("REMBLAI_INTERIEUR"):
        table = study.table("inner_fill", block)
        table.number("headroom", block.need("HAUTEUR_LIBRE"))
        table.weight(block, (1, 1))


def _by_phase(root: Item, name: str) -> dict[str, Item]:
    found: dict[str, Item] = {}
    for block in root.every(name):
        if first := found.get(phase_of(block)):
            raise block.refusal(f"this profile already has one, on line {first.line}")
        found[phase_of(block)] = block
    return found


def _profile(table: Draft, block: Item) -> None:
    road = block.need("CHAUSSEE")
    table.number("carriageway", road.need("LARGEUR"))
    table.number("spread", road.get("HAUTEUR_DIFF"))
    for key, name in (("footways", "TROTTOIR"), ("slopes", "TALUS"), ("berms", "BERME")):
        left, right = (block.get(f"{name}_{side}") for side in _SIDES)
        table.pair(key, (left and left.need("LARGEUR"), right and right.need("LARGEUR")))
    spreads = [
        side.get("HAUTEUR_DIFF") or NOTHING
        for side in block.every("TROTTOIR_GAUCHE", "TROTTOIR_DROIT")
    ]
    if (least := min(spreads, key=lambda item: item.number, default=NOTHING)).line:
        table.number("footway_spread", least)


def _profiles(profiles: Draft, root: Item) -> None:
    given = _by_phase(root, "PROFIL_TRANSVERSAL") or {"": root.need("PROFIL_TRANSVERSAL")}
    covers, finishes = _by_phase(root, "REMBLAI_TABLIER"), _by_phase(root, "SUPERSTRUCTURES")
    for phase, block in (*covers.items(), *finishes.items()):
        if phase not in given:
            raise block.refusal(f"there is no BLOC PROFIL_TRANSVERSAL for this {phase} profile")
    for phase, block in given.items():
        table, laid = profiles.table(phase, block), finishes.get(phase, NOTHING)
        _profile(table, block)
        table.layer("cover", covers.get(phase), (0.9, 1.1))
        table.number("marston", covers.get(phase, NOTHING).get("MARSTON"))
        table.layer("waterproofing", laid.get("ETANCHEITE"), (0.8, 1.2))
        table.layer("surfacing", laid.get("ENROBES"), _SURFACING)
        table.layer("left_footway", laid.get("TROTTOIR_GAUCHE"), (1, 1))
        table.layer(
            "right_footway", laid.get("TROTTOIR_DROIT") or laid.get("TROTTOIR_GAUCHE"), (1, 1)
        )


def _transitions(study: Draft, root: Item) -> None:
    for block in root.every("DALLES_TRANSITION"):
        sides = block.get("TOUT", "GAUCHE", "DROITE", "AUCUNE") or NOTHING
        if sides.name == "AUCUNE":
            continue
        table = study.appended("transition_slabs", block)
        table.set(
            "sides",
            {"GAUCHE": ["left"], "DROITE": ["right"]}.get(sides.name, ["left", "right"]),
            sides,
        )
        table.number("length", block.need("LONGUEUR"))
        table.pair("overhangs", (block.get("DEBORD_GAUCHE"), block.get("DEBORD_DROIT")))
        table.number("corbel", block.need("CORBEAU_LARGEUR"))
        concrete = root.get("BETON_DALLES_TRANS")
        table.number("fc", concrete and concrete.need("FCK"))
        table.layer("slab", block.get("DALLE_TRANSITION"), (0.95, 1.05))
        table.layer("surfacing", block.get("ENROBES"), _SURFACING)
        table.layer("base_course", block.need("COUCHE_BASE"), (0.95, 1.05))
        table.layer("blinding", block.get("BETON_PROPRETE"), (0, 1.05))


def _thermal(study: Draft, root: Item) -> None:
    if block := root.get("EFFET_THERMIQUE"):
        table, uniform = study.table("thermal", block), block.get("UNIFORME_RAPIDE") or NOTHING
        ranges = {
            "gradient": (block.get("NEGATIF"), block.get("GRADIENT_POSITIF")),
            "uniform": (uniform.get("MIN"), uniform.get("MAX")),
        }
        for key, (cold, hot) in ranges.items():
            if cold and cold.number > 0:
                raise cold.refusal("a cooling is written with its minus sign")
            table.pair(key, (cold, hot))


def _materials(study: Draft, root: Item) -> None:
    block = root.need("BETON_STRUCTURE")
    table = study.table("concrete", block)
    table.number("fc", block.need("FCK"))
    table.number("humidity", block.get("RH"))
    table.weight(block, (1, 1))
    if cement := block.get("CIMENT"):
        table.set("cement", cement.need("N", "R", "S").name)
    if silica := block.get("AVEC_SILICE", "SANS_SILICE"):
        table.set("silica_fume", silica.name == "AVEC_SILICE")
    concretes = block, *root.every("BETON_DALLES_TRANS")
    laws = (law for concrete in concretes for law in concrete.every("LOI_ELU"))
    if named := {law.need("PARABOLE_RECTANGLE", "ELASTOPLASTIQUE").name for law in laws}:
        table.set("law", "bilinear" if "ELASTOPLASTIQUE" in named else "parabola_rectangle")
    block = root.get("ACIER_PASSIF") or NOTHING
    study.table("steel", block).number("fy", block.get("LIMITE_ELASTIQUE"))
    if law := block.get("LOI_ELU"):
        study.table("steel").set(
            "law",
            {"BILINEAIRE": "inclined"}.get(law.need("ELASTOPLASTIQUE", "BILINEAIRE").name, "level"),
        )
    if layout := block.get("ORIENTATION_ACIERS") or root.get("ORIENTATION_ACIERS"):
        study.table("reinforcement").set(
            "layout", grammar.LAYOUTS[layout.need(*grammar.LAYOUTS).name]
        )


def _by_face(study: Draft, block: Item, key: str, unit: str) -> None:
    found = {"transition_slabs": block.every("DALLES_TRANSITION")}
    for part, (name, outer, inner) in _FACES.items():
        if given := block.every(name):
            faces = Item(name, given[0].line, items=[item for own in given for item in own.items])
            found[part] = [faces.need(outer, "TOUT"), faces.need(inner, "TOUT")]
    for part, items in found.items():
        if items:
            values = [f"{item.number!r} {unit}" for item in items]
            table = study.table("reinforcement", block).table("parts").table(part)
            table.set(key, values[0] if len(set(values)) == 1 else values, items[0])


def translate(text: str) -> tuple[dict[str, Any], dict[str, str]]:
    """The study, and for each of its keys where it stands in the file."""
    root, study = parse(text, grammar.PICF), Draft({}, {})
    _head(study, root)
    _materials(study, root)
    _frame(study.table("frame"), root)
    _ground(study, root)
    _profiles(study.table("profiles"), root)
    _transitions(study, root)
    _thermal(study, root)
    traffic.add(study, root)
    _by_face(study, root.get("ENROBAGES_BA") or NOTHING, "cover", "m")
    _by_face(study, root.get("OUVERTURES_FISSURES") or NOTHING, "crack_width", "mm")
    return {key: value for key, value in study.data.items() if value}, study.origins
