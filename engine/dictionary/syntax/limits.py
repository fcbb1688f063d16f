"""The most that a dictionary may ask for. Beyond these it is refused at once."""

FILE_BYTES = 5_000_000
LINES = 50_000
PHRASES = 10_000
OUTPUT_CHARACTERS = 10_000
COUNT = 100  # in {left*3}, {times 3} and the like
PRESSES = 10_000  # keys, clicks and notches in one output, counts multiplied out
WAIT_MILLISECONDS = 10_000  # all the waits of one output together
MOVE_PIXELS = 10_000
SCREENS = 16
WINDOWS = 2_000  # in the @window lines
NUMBERS = 999  # on controls
PATTERN_CHARACTERS = 1_000
NESTING = 10  # round brackets inside one another
LIST_VALUES = 10_000
RANGES = 10  # in one list
SLOT_VALUES = 50_000  # of all the slots of a dictionary together; a range counts as RANGE_VALUES
RANGE_VALUES = 200
