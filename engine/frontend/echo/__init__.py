"""Takes what the computer plays out of what the microphone hears. It works on short-time spectra."""

SIZE, STEP = 512, 128  # samples of a frame, and from one frame to the next
BINS = SIZE // 2 + 1
LONGEST_DELAY = 62  # frames: half a second, and what reading two streams adds to it
TAPS, EARLY_TAPS = 22, 3  # frames that the filter spans, and how many of them lie before the direct sound
HISTORY = 256  # frames of both streams that are kept; frame f is at f % HISTORY
TINY = 1e-14
