"""One clean title for a job, from the many ways in which the logbook wrote it."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from domain.programme.today.spellings import JOINING_WORDS
from domain.text.folding import fold

_MOST_TEXTS = 60
_LETTERS, _DIGITS = re.compile(r"[^\W\d_]+"), re.compile(r"\d+")
_ORDER_NUMBER = re.compile(r"(?i)\b(?:w/?o|o[ts]|order)[ .:#-]*\d{3,}\b")
_SHORTENING = re.compile(r"[^AEIOUY]{2,4}|\w/\w|.*\d.*")  # as PM, LH, A/C and 500HR
_EDGES = " -–~:;,./#*"
_BUDGET = re.compile(
    r"\b(?:fy ?\d{2,4}|budget|(?:standing|blanket) (?:work )?order|cost collector|presupuesto|orcamento"
    r"|(?:orden|ordem|ordre) permanente?|orden abierta|dauerauftrag|jahresauftrag|sammelauftrag)\b"
)


# A logbook tells what was done, and a work pack what to do. German has the verb last.
_VERBS = """
replaced>replace changed>change renewed>renew greased>grease lubricated>lubricate cleaned>clean checked>check
inspected>inspect tested>test serviced>service adjusted>adjust calibrated>calibrate cambiado>cambiar cambiada>cambiar
sustituido>sustituir sustituida>sustituir engrasado>engrasar limpiado>limpiar revisado>revisar trocado>trocar
trocada>trocar substituído>substituir substituída>substituir lubrificado>lubrificar verificado>verificar
realizado>realizar realizada>realizar remplacé>remplacer changé>changer graissé>graisser nettoyé>nettoyer
contrôlé>contrôler vérifié>vérifier gewechselt>wechseln getauscht>tauschen erneuert>erneuern ersetzt>ersetzen
geschmiert>schmieren abgeschmiert>abschmieren gereinigt>reinigen geprüft>prüfen kontrolliert>kontrollieren
eingestellt>einstellen durchgeführt>durchführen
"""
_TO_DO = dict(pair.split(">") for pair in _VERBS.split())
_OF = ("de", "del", "da", "do", "das", "dos")  # after which the participle serves as a noun


def speaks_of_a_budget(text: str) -> bool:
    return bool(_BUDGET.search(fold(text)))


def title_of(texts: Sequence[str], assets: Collection[str]) -> str:
    """The commonest wording, without the asset's name, the numbers that change from job to job, or the shouting."""
    counts = Counter(texts[:: len(texts) // _MOST_TEXTS + 1])
    if not counts:
        return ""
    wordings, numbers, wording_of = Counter[str](), Counter[str](), {}
    for text, count in counts.items():
        wording_of[text] = " ".join(_LETTERS.findall(text.casefold()))
        wordings[wording_of[text]] += count
        numbers.update(dict.fromkeys(_DIGITS.findall(text), count))
    usual = max(counts, key=lambda text: (wordings[wording_of[text]], not text.isupper(), counts[text]))
    text = _ORDER_NUMBER.sub(" ", usual)
    for asset in assets:
        if _DIGITS.search(asset) and not asset.isdigit() and asset.casefold() in text.casefold():
            text = re.sub(rf"(?i)(?<!\w){re.escape(asset)}(?!\w)", " ", text)
    words = [
        word
        for word in text.split()
        if word.strip("~*#()[]") and all(2 * numbers[digits] > counts.total() for digits in _DIGITS.findall(word))
    ]
    if len(words) < len(usual.split()):
        while words and fold(words[-1].strip(_EDGES)) in (*JOINING_WORDS, ""):
            words.pop()
    if usual.isupper():
        words = [word if _SHORTENING.fullmatch(fold(word).upper()) else word.lower() for word in words]
    title = " ".join(_as_an_order(words)).strip(_EDGES) or usual.strip()
    return title[:1].upper() + title[1:]


def _as_an_order(words: Sequence[str]) -> list[str]:
    verbs = [_TO_DO.get(word.lower(), "") for word in words]
    opens = any(verbs[:1]) and not any(word.lower() in _OF for word in words[1:2])
    if not (opens or any(verb.endswith(("en", "ln", "rn")) for verb in verbs[-1:])):
        return list(words)
    return [verb or word for verb, word in zip(verbs, words, strict=True)]
