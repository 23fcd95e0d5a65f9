"""What an import tells about some of the events that it read."""

from domain.text.translation import phrase

DEVIATE = phrase("A random deviate is taken at its mean, for {names}.")
FROZEN = phrase("The probability is fixed at its value after {hours} h, for {names}.")
GROUPED = phrase("Each member is drawn as an OR gate over its own failure and the causes that it shares, for {names}.")
UNIT = phrase("Times and rates in years or FIT are converted to hours, for {names}. SCRAM takes them as written.")
HISTOGRAM = phrase(
    "A histogram is read as the specification has it, with each bin's second number as its value, for {names}. "
    "SCRAM takes that number as a weight, and gets another mean."
)
UNDEFINED = phrase(
    "Enter data, or import the file that holds it, for these events that are used but not defined: {names}."
)
