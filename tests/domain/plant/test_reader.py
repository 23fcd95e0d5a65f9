"""Reading one text, and learning a site's words."""

import random
from dataclasses import astuple

import pytest

from domain.plant.naming.reader import Reader, Reading, read_text
from domain.plant.naming.vocabulary import lexicons


@pytest.mark.parametrize(
    ("text", "component", "position", "problem", "action"),
    [
        ("C/O LH boom cyl", "Boom cylinder", "left", None, "swapped"),
        ("repair leaking hose on boom", "Boom hose", None, "leak", "repaired"),
        ("NDE brgs noisy, greased", "Bearing", "non-drive end", "noisy", "serviced"),
        ("mech. seal U/S", "Mechanical seal", None, "failed", None),
        ("check and replace no. 3 idler", "Idler", "3", None, "swapped"),
        ("replace 3 idlers", "Idler", None, None, "swapped"),
        ("coupling checked, impeler renewed", "Impeller", None, None, "swapped"),
        ("belt worn, not replaced", "Belt", None, "worn", None),
        ("replace boom to bucket hose", "Bucket hose", None, None, "swapped"),
        ("repairs in November", None, None, None, "repaired"),
        ("check oil level", "Oil", None, None, "checked"),
        ("renew seal RH servo pump", "Servo pump seal", "right", None, "swapped"),
        ("grease bearings", "Bearing", None, None, "serviced"),
        ("grease nipple broken", "Grease nipple", None, "broken", None),
        ("change gearbox oil", "Gearbox oil", None, None, "swapped"),
        ("fix hydraulic oil leak", "Hydraulic oil system", None, "leak", "repaired"),
        ("oil leak at gear box", "Gearbox", None, "leak", None),
        ("fit something to the door", "Door", None, None, "repaired"),
        ("replace flinger", "Flinger", None, None, "swapped"),
        ("chair broken", "Chair", None, "broken", None),
        ("test e-stop", "Emergency stop", None, None, "tested"),
        ("Lubrication round", None, None, None, "serviced"),
        ("waiting for Smith", None, None, None, None),
        ("cambio rodamiento lado acople", "Rodamiento", "lado acople", None, "swapped"),
        ("fuga de aceite en mangueras hidráulicas", "Manguera hidráulica", None, "fuga", None),
        ("Feito troca de 2 termopares danificados", "Termopar", None, "danificado", "swapped"),
        ("regulagem do sensor da serra", "Sensor de serra", None, None, "serviced"),
        ("Remplacement du filtre à huile", "Filtre à huile", None, None, "swapped"),
        ("fuite sur le vérin gauche", "Vérin", "gauche", "fuite", None),
        ("Hydraulikschlauch geplatzt", "Hydraulikschlauch", None, "geplatzt", None),
        ("Lager Motor links erneuert", "Motorlager", "links", None, "swapped"),
        ("Dichtung der Pumpe gewechselt", "Pumpendichtung", None, None, "swapped"),
        ("Oelwechsel", "Öl", None, None, "swapped"),
    ],
)
def test_what_a_text_says(text, component, position, problem, action):
    assert read_text(text) == Reading(component, position, problem, action)


def first_name(reader, text):
    mentions = reader.parse(text).mentions
    return mentions[0].name.label if mentions else None


def test_a_site_teaches_its_own_parts_and_their_misspellings():
    texts = ["replace spinneret", "spinneret blocked", "pump spinneret", "look at spineret"]
    assert [first_name(Reader(), text) for text in texts[2:]] == ["Pump", None]
    assert [first_name(Reader(texts), text) for text in texts[2:]] == ["Pump spinneret", "Spinneret"]
    assert first_name(Reader(texts[2:], names=["Spinneret"]), texts[2]) == "Pump spinneret"


def test_a_contractor_who_trails_the_part_is_no_part():
    texts = ["replace hose Acmeflo", "hose Acmeflo", "fix pipe Acmeflo", "Acmeflo repair", "Acmeflo leak"]
    assert first_name(Reader(texts), texts[0]) == "Hose"


def test_any_jumble_of_words_is_read_and_its_name_is_short():
    rng = random.Random(1)
    for lexicon in lexicons():
        words = [*lexicon.spellings, *["/", ",", "#", "7", "x9", "zzqua", "²", "٣", "泵", "-"] * 60]
        for _ in range(300):
            text = " ".join(rng.choices(words, k=rng.randrange(9)))
            assert len((read_text(text).component or "").split()) <= 3
            assert Reader().name(text).key


def test_an_earlier_reader_saves_work_and_changes_no_reading():
    texts = ["replace LH seal 2", "zorb noisy", "check zorb guard"]
    earlier = Reader(texts)
    texts += ["replace zorb", "zorb leaking"]  # which teach that it is a part
    again, afresh = Reader(texts, earlier=earlier), Reader(texts)
    assert [astuple(again.parse(text)) for text in texts] == [astuple(afresh.parse(text)) for text in texts]
    assert again.parse(texts[0]) is earlier.parse(texts[0])
    assert again.parse(texts[2]).mentions != earlier.parse(texts[2]).mentions
