"""The constants of recognition that a measurement could change. A frame is 16 ms.

The thresholds themselves are fitted by training, and stored with the models. So are the weights for the cues of
`engine.confidence` and the costs of `engine.search`, which cannot change without a new calibration.
"""

from dataclasses import dataclass

Line = tuple[tuple[float, float], tuple[float, float]]  # two inputs, and the outputs at those; flat beyond them


@dataclass(frozen=True)
class Tuning:
    """Each group says what it was fitted to or, where no fit is recorded, which figures of docs/measurements.md move.

    A *lead* is log odds beyond the threshold. A *margin* is log likelihood beyond the nearest other meaning.
    A *shortfall* is the log likelihood that a path lacks against the best state, in the mean over its frames.
    """

    # Whether to act. No recorded fit; see hit, wrong and stray on voice, chain and orders.
    hopeless_log_odds: float = -4.0
    close_margin_log_likelihood: float = 5.0
    chained_shortcut_lead_log_odds: float = 1.5  # "control t" may do anything, and its words are short
    word_before_letters_lead_log_odds: float = 1.5  # letters' names fit much speech, so "spell" has to be sure
    most_left_out_frames: int = 2  # of the speaker's voice, that a chain or a pattern has no word for
    # A chain's weakest phrase may be under the threshold if the mean is over it, except where others talk.
    chain_leeway_log_odds_by_decibels_over_background: Line = (18, 26), (0.0, 0.45)
    own_voice_under_peak_decibels: float = 20.0
    own_voice_over_background_decibels: float = 12.0
    fewest_speech_frames: int = 10  # a click or a door has fewer

    # The lead that an action needs by its harm; what can be taken back needs none. Chosen on the first part of the
    # benchmark `runs`, and on short sentences and single words of the training speech.
    run_goes_on_within_frames: int = 600
    harmless_lead_log_odds: float = -1.0
    harmless_in_run_lead_log_odds: float = -2.4
    harmless_margin_log_likelihood: float = 10.0  # without which it needs as much as what can be taken back
    loud_room_over_background_decibels: float = 26.0  # under this, what follows a harmless phrase may be the room
    silent_tail_lead_per_frame: float = 1.0  # log likelihood
    serious_lead_log_odds: float = 1.0
    serious_in_run_lead_log_odds: float = 0.3
    # A page has many words, so one that is not there often sounds like one that is. Chosen on the page of `picture`.
    serious_in_picture_lead_log_odds: float = 2.0
    # A scorer that was fitted to the user also takes other people's words for the user's commands more readily.
    fitted_outside_run_penalty_log_odds: float = 0.5

    # Second chances. No recorded fit; see the figures with the second opinion.
    second_opinion_from_log_odds: float = -6.0
    second_opinion_under_lead_log_odds: float = 3.0
    alternatives_from_log_odds: float = -2.5
    # Two near misses of one phrase count together. Chosen with the benchmark `near_misses`, on enrolment takes.
    repeat_within_seconds: float = 10.0
    repeat_margin_log_likelihood: float = 20.0
    repeat_mean_confidence_by_harm: tuple[float, float, float] = 0.3, 0.45, 0.6  # harmless, undoable, serious
    # Rejected speech within these limits is written down, to look for a command by meaning. See `other_wordings`.
    other_wording_speech_frames: tuple[int, int] = 15, 160
    other_wording_over_background_decibels: float = 20.0

    # Command or dictation. No recorded fit; see the benchmarks `editing`, `sentences` and `code`.
    name_margin_log_likelihood: float = 30.0  # that a name from the screen needs over a phrase that passes
    near_command_log_odds: float = -2.0
    command_in_dictation_lead_log_odds: float = 1.0
    name_in_dictation_lead_log_odds: float = 2.0  # a sentence may well hold words of the text
    read_names_from_log_odds: float = -3.0  # of a pattern's own words, such as "click"
    any_speech_cost_per_frame: float = 0.3
    any_speech_costs_in_chain_per_frame: tuple[float, ...] = 1.5, 0.6  # tried in turn; the higher, the fewer free words
    fewest_dictated_frames: int = 8
    unfinished_margin_log_likelihood: float = 10.0  # of a pattern's beginning over the best whole phrase
    poor_shortfall_per_frame: float = -2.2
    poor_own_words_shortfall_per_frame: float = -3.5  # the free speech beside them may take some of their frames
    sentence_goes_on_within_frames: int = 85

    # A transcript against its sound. The first lies between what Whisper wrote for the training set's cries, sneezes
    # and barks, and for its words that were said alone. The second has no recorded fit.
    written_words_over_silence_per_frame: float = 1.7  # log likelihood
    recount_margin_log_likelihood: float = 8.0

    # When the speaker has finished. No recorded fit; see the delay from the end of speech to the key.
    early_lead_log_odds: float = 1.0
    early_over_background_decibels: float = 26.0  # with less, a soft syllable can pass for a short pause
    shortest_early_seconds: float = 0.2
    early_by_frames: int = 6  # before the end of the pause, for a certain chain or number
    patience_frames: int = 12  # beyond the pause, while the scorer hears a voice that is too soft for the endpointer
    hesitation_wait_seconds: float = 1.2
    dictation_wait_seconds: float = 0.5
    # After a pattern that could go on. The longer the speech, the likelier a breath before the rest.
    wait_seconds_by_speech_seconds: Line = (0.8, 2.8), (0.3, 0.8)
    cut_dictation_from_share_of_longest: float = 0.6

    # Talk. No recorded fit; see the false actions in talk and remarks, and the cost of talk.
    syllable_frames: int = 12
    talk_frames: int = 50  # rejected speech that is this long was talk
    no_command_from_frames: int = 60  # speech that is this long and fits poorly gets no closer look
    talk_goes_on_within_frames: int = 56
    talk_as_loud_decibels: float = 6.0
    after_talk_penalty_log_odds: float = 4.0
    long_talk_frames: int = 100  # from then on, more talk that is no louder is not scored
    long_talk_no_louder_decibels: float = 3.0
    talk_resumes_within_frames: int = 190  # the next sentence of a conversation or a broadcast
    talk_peak_fall_decibels: float = 1.0  # for each softer stretch of talk, since a sentence fades
    talk_memory_frames: int = 1250
    talk_shows_within_frames: int = 72  # of a long sentence's start

    # Faint speech, such as a murmur across the room. Fitted to the held-out training speakers.
    clear_over_noise_decibels: float = 10.0
    faint_under_speech_decibels: float = 18.0
    faint_penalty_log_odds_per_decibel: float = 0.7
    speech_level_memory_frames: int = 300

    # Faint speech over a talker or an echo, and an "um" after a command. No recorded fit; see the figures over talk.
    faint_under_speech_over_talk_decibels: float = 7.0
    echo_penalty_log_odds_per_decibel: float = 0.2
    murmur_frames: int = 28
    murmur_under_speech_decibels: float = 7.0
    murmur_penalty_log_odds_per_decibel: float = 0.4


TUNING = Tuning()
