"""The blocks and the keywords of CHAMOA-PICF that its manual shows, in chapters 3 and 4."""

from tablier.bloc.parser import Grammar, Keyword
from tablier.models.traffic.convoys import CONVOYS
from tablier.models.traffic.special_vehicles import SPECIAL_VEHICLES

# By keyword: the load's name in a study.
CARRIAGEWAY_LOADS = {
    **{name: name for name in ("LM1", "LM2", "LM4")},
    **{f"M{kind.upper()}_{size}": f"M{kind}{size}" for kind in "ce" for size in (80, 120)},
    **{"A_DE_L": "A", "BC": "Bc", "BT": "Bt", "BR": "Br"},
}
FOOTWAY_LOADS = {
    "CHARGE_UNIFORME_TROTTOIR": "footway",
    "CHARGE_PASSERELLE_PIETONS": "footway",  # at the top of its range
    "TS_ACCIDENTEL_TROTTOIR": "footway_axle",
    **{name: name for name in ("CHARGE_TROTTOIR_FR", "A_DE_L_PIETONS", "ROUE_ACCIDENTELLE")},
}
SPECIAL = {f"CV_{name}": name for name in CONVOYS}
SPECIAL |= {f"VS_{name.replace('/', '_')}": name for name in (*SPECIAL_VEHICLES, "3600/240/240")}
DUMPERS = ("CHANTIER_23_M3", "CHANTIER_34_M3")
LAYOUTS = {
    "PARALLELE_PARALLELE": "skew",
    "PARALLELE_PERPENDICULAIRE": "square_to_road",
    "PERPENDICULAIRE_PARALLELE": "square_to_walls",
}


def _words(*names: str) -> dict[str, Keyword]:
    return dict.fromkeys(names, Keyword())


def _numbers(*names: str) -> dict[str, Keyword]:
    return dict.fromkeys(names, Keyword("number"))


def _texts(*names: str) -> dict[str, Keyword]:
    return dict.fromkeys(names, Keyword("text"))


def _each(grammar: Grammar, *names: str, repeats: bool = False) -> dict[str, Keyword]:
    return dict.fromkeys(names, Keyword(then=grammar, repeats=repeats))


def _sided(*names: str) -> list[str]:
    return [key for n in names for key in (f"{n}_GAUCHE", f"{n}_DROIT|{n}_DROITE")]


_PHASE = _words("DEFINITIF|DEFINITIVE|DEFINITIVES", "PROVISOIRE|PROVISOIRES")
_WEIGHT = _numbers("POIDS_VOL", "K_MIN", "K_MAX")
_LAYER = _numbers("EPAISSEUR") | _WEIGHT
_SIZED = Keyword("number", _words("MINIMUM", "FIXE"))
_ALL = "TOUT|TOUS|TOUTE|TOUTES"
_BANDS = _each(_numbers(_ALL, "GAUCHE", "DROITE|DROIT"), "BANDE_NEUTRALISEE|BANDES_NEUTRALISEES")
_PASSAGE = _words("LENT", "RAPIDE", "SEUL", "NON_FREQUENT")
_CONCRETE = _numbers("FCK") | _each(_words("PARABOLE_RECTANGLE", "ELASTOPLASTIQUE"), "LOI_ELU")
_LAYOUT = _each(_words(*LAYOUTS), "ORIENTATION_ACIERS")
_BY_FACE = Keyword(
    then=_each(_numbers(_ALL, "EXTRADOS", "INTRADOS"), "TABLIER", repeats=True)
    | _each(_numbers(_ALL, "TERRE", "AIR"), "PIEDROITS|PIEDROIT", "RADIER", repeats=True)
    | _numbers("DALLES_TRANSITION|DALLE_TRANSITION", "PIEUX")
)
_AXLE = _numbers("POIDS", "N_ROUES", "E_ROUES", "IMPACT_LONG", "IMPACT_TRANS")
_LOADS = {
    **_numbers("PROFIL_CHARGEMENT"),
    **_words("REGLEMENT_EUROCODES|REGLEMENT_EUROCODE", "REGLEMENT_FRANCAIS", *CARRIAGEWAY_LOADS),
    **_each({}, *FOOTWAY_LOADS, repeats=True),
    **_each(_numbers("CLASSE"), "CHAUSSEE", repeats=True),
    **_each(_words(_ALL, "GAUCHE", "DROIT|DROITE"), "TROTTOIR|TROTTOIRS", repeats=True),
    **_each(_each(_PASSAGE, *SPECIAL, repeats=True), "LM3", repeats=True),
    **_each(_words("LENT", "RAPIDE", "SEUL"), *DUMPERS),
    "LM3_GENERALISE": Keyword("number", _PASSAGE, repeats=True),
}

PICF: Grammar = {
    "PROGRAMME": Keyword(
        then=_words("PICF", "PIPO", "PSIDA", "PSIDP")
        | _texts("VERSION_IHM", "CALCUL", "SUFFIXE", "DATE", "HEURE")
    ),
    **_each(_texts("SOCIETE", "RESPONSABLE", "TELEPHONE"), "COMMANDITAIRE", "SETRA"),
    "OUVRAGE": Keyword(
        then=_texts("VOIE_PORTEE", "VOIE_FRANCHIE", "MAITRE_OEUVRE", "MAITRE_OUVRAGE"), titled=True
    ),
    "PROFIL_TRANSVERSAL": Keyword(
        then=_PHASE
        | _each(_numbers("LARGEUR"), *_sided("BERME", "TALUS"))
        | _each(_numbers("LARGEUR", "HAUTEUR_DIFF"), "CHAUSSEE", *_sided("TROTTOIR")),
        titled=True,
        repeats=True,
    ),
    "COUPE_LONGITUDINALE": Keyword(
        then={"PORTEE": Keyword("number"), "H_DALLE": _SIZED}
        | _each(
            _words("VERTICAUX|VERTICAL", "INCLINES|INCLINE") | _numbers("LARGEUR", "HAUTEUR"),
            "GOUSSETS|GOUSSET",
        )
    ),
    **_each(_each(_words("RECTANGULAIRE"), "OPTION"), "COUPE_TRANSVERSALE"),
    **_each({"HAUTEUR": Keyword("number"), "EPAISSEUR": _SIZED}, "PIEDROITS|PIEDROIT"),
    "COUPE_RADIER": Keyword(
        then={"EPAISSEUR": _SIZED}
        | _each(_numbers("LARGEUR", "HAUTEUR", "MEPLAT|MEPLATS"), "GOUSSETS|GOUSSET")
    ),
    **_each(_numbers("BIAIS"), "GEOMETRIE_EN_PLAN"),
    "VEHICULE_GENERALISE": Keyword(
        "number",
        _numbers("LONGUEUR", "LARGEUR", "MAJORATION_DYNAMIQUE")
        | {"ESSIEU_XL": Keyword("number", _AXLE, repeats=True)},
        titled=True,
        repeats=True,
    ),
    "PROFIL_CHARGEMENT": Keyword(
        "number",
        _each(_PHASE, "PROFIL_TRANSVERSAL") | _each(_BANDS, "CHAUSSEE", *_sided("TROTTOIR")),
        titled=True,
        repeats=True,
    ),
    **_each(_LOADS, "AFFECTATION_CHARGES", repeats=True),
    **_each(_numbers("E_SOL"), "SOL_SEMELLE"),
    **_each(_numbers("HAUTEUR_LIBRE") | _WEIGHT, "REMBLAI_INTERIEUR"),
    **_each(_numbers("KA_MIN", "KA_MAX") | _WEIGHT, "REMBLAI_TECHNIQUE|REMBLAIS_TECHNIQUES"),
    **_each(_PHASE | _numbers("HAUTEUR", "MARSTON") | _WEIGHT, "REMBLAI_TABLIER", repeats=True),
    **_each(
        _PHASE | _each(_LAYER, "ETANCHEITE", "ENROBES|ENROBE", *_sided("TROTTOIR")),
        "SUPERSTRUCTURES|SUPERSTRUCTURE",
        repeats=True,
    ),
    **_each(
        _words(_ALL, "GAUCHE", "DROITE|DROIT", "AUCUNE")
        | _numbers("LONGUEUR", *_sided("DEBORD"), "CORBEAU_LARGEUR")
        | _each(_LAYER, "ENROBES|ENROBE", "COUCHE_BASE", "DALLE_TRANSITION", "BETON_PROPRETE"),
        "DALLES_TRANSITION|DALLE_TRANSITION",
        repeats=True,
    ),
    "EFFET_THERMIQUE|EFFETS_THERMIQUES": Keyword(
        then=_each(_numbers("MAX", "MIN"), "UNIFORME_RAPIDE")
        | _numbers("GRADIENT_POSITIF", "NEGATIF|GRADIENT_NEGATIF"),
        titled=True,
    ),
    "BETON_STRUCTURE": Keyword(
        then=_CONCRETE
        | _WEIGHT
        | _numbers("RH")
        | _words("AVEC_SILICE", "SANS_SILICE")
        | _each(_words("N", "R", "S"), "CIMENT"),
        titled=True,
    ),
    "BETON_DALLES_TRANS": Keyword(then=_CONCRETE, titled=True),
    "ACIER_PASSIF": Keyword(
        then=_numbers("LIMITE_ELASTIQUE")
        | _each(_words("ELASTOPLASTIQUE", "BILINEAIRE"), "LOI_ELU")
        | _LAYOUT,
        titled=True,
    ),
    "ORIENTATION_ACIERS": Keyword(then=_words(*LAYOUTS)),
    "ENROBAGES_BA": _BY_FACE,
    "OUVERTURES_FISSURES": _BY_FACE,
}
