"""What an import tells about some of the events that it read."""

from domain.text.translation import phrase

DEVIATE = phrase("A random deviate is taken at its mean, for {names}.")
FROZEN = phrase("The probability is fixed at its value after {hours} h, for {names}.")
GROUPED = phrase("Each member is drawn as an OR gate over its own failure and the causes that it shares, for {names}.")
UNIT = phrase("Times are taken as written, in hours, though another unit is declared for {names}.")
UNDEFINED = phrase(
    "Enter data, or import the file that holds it, for these events that are used but not defined: {names}."
)
