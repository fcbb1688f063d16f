"""What Talon's own actions, and those of its community's set-up, are here."""

_WORD_LEFT, _WORD_RIGHT = ("{ctrl+left | mac: alt+left}", "{ctrl+right | mac: alt+right}")
_LINE_START, _LINE_END = "{home | mac: cmd+left}", "{end | mac: cmd+right}"
_SELECT_WORD = _WORD_RIGHT + "{ctrl+shift+left | mac: alt+shift+left}"
_SELECT_LINE = _LINE_START + "{shift+end | mac: cmd+shift+right}"
_SIDES = "left", "right", "up", "down"
_TARGETS = {
    "word": _SELECT_WORD,
    "word_left": "{ctrl+shift+left | mac: alt+shift+left}",
    "word_right": "{ctrl+shift+right | mac: alt+shift+right}",
    "line": _SELECT_LINE,
    "line_start": "{shift+home | mac: cmd+shift+left}",
    "line_end": "{shift+end | mac: cmd+shift+right}",
    "paragraph": "{edit select this paragraph}",
    "all": "{as: select all}",
}
# Where a terminal has other keys for a thing, the shipped phrase is named, which each dictionary gives its own keys.
_VERBS = {"copy": "{as: copy that}", "cut": "{as: cut selection}", "paste": "{as: paste that}", "delete": "{backspace}"}

# With no arguments. An empty one does what demivox does anyway.
PLAIN = {
    **{f"edit.{verb}": keys for verb, keys in _VERBS.items()},
    **{
        f"{owner}.{verb}_{target}": select + keys
        for owner in ("user", "edit")
        for verb, keys in _VERBS.items()
        for target, select in _TARGETS.items()
    },
    **{f"edit.{verb}_{target}": keys for verb in ("select", "extend") for target, keys in _TARGETS.items()},
    **{f"edit.{side}": f"{{{side}}}" for side in _SIDES},
    **{f"edit.extend_{side}": f"{{shift+{side}}}" for side in _SIDES},
    **{f"edit.extend_line_{side}": f"{{shift+{side}}}" for side in _SIDES[2:]},
    **{f"edit.extend_page_{side}": f"{{shift+page{side}}}" for side in _SIDES[2:]},
    **{f"edit.page_{side}": f"{{page{side}}}" for side in _SIDES[2:]},
    **{f"edit.line_swap_{side}": f"{{alt+{side}}}" for side in _SIDES[2:]},
    "edit.delete_line": _LINE_START + "{shift+down}{backspace}",
    "edit.extend_file_start": "{ctrl+shift+home | mac: cmd+shift+up}",
    "edit.extend_file_end": "{ctrl+shift+end | mac: cmd+shift+down}",
    "edit.word_left": _WORD_LEFT,
    "edit.word_right": _WORD_RIGHT,
    "edit.line_start": _LINE_START,
    "edit.line_end": _LINE_END,
    "edit.file_start": "{ctrl+home | mac: cmd+up}",
    "edit.file_end": "{ctrl+end | mac: cmd+down}",
    "edit.paragraph_start": "{edit go before this paragraph}",
    "edit.paragraph_end": "{edit go after this paragraph}",
    "edit.select_none": "{right}",
    "edit.line_insert_down": _LINE_END + "{enter}",
    "edit.line_insert_up": _LINE_START + "{enter}{up}",
    "edit.line_clone": _SELECT_LINE + _VERBS["copy"] + _LINE_END + "{enter}" + _VERBS["paste"],
    "edit.selection_clone": _VERBS["copy"] + "{right}" + _VERBS["paste"],
    "edit.indent_more": "{indent more}",
    "edit.indent_less": "{indent less}",
    "edit.undo": "{as: undo that}",
    "edit.redo": "{as: redo that}",
    "edit.paste_match_style": "{mod+shift+v}",
    "edit.save": "{as: save file}",
    "edit.save_all": "{mod+shift+s}",
    "edit.print": "{as: print document}",
    "edit.find": "{as: find text}",
    "edit.find_next": "{f3 | mac: cmd+g}",
    "edit.find_previous": "{shift+f3 | mac: cmd+shift+g}",
    "edit.zoom_in": "{mod+=}",
    "edit.zoom_out": "{mod+-}",
    "edit.zoom_reset": "{mod+0}",
    "app.tab_open": "{as: new tab}",
    "app.tab_close": "{as: close tab}",
    "app.tab_next": "{as: next tab}",
    "app.tab_previous": "{as: previous tab}",
    "app.tab_reopen": "{mod+shift+t}",
    "app.window_open": "{mod+n}",
    "app.window_close": "{close window}",
    "app.window_hide": "{minimize window}",
    "app.window_next": "{alt+` | mac: cmd+`}",
    "app.window_previous": "{alt+shift+` | mac: cmd+shift+`}",
    "app.preferences": "{mod+,}",
    "browser.focus_address": "{mod+l}",
    "browser.focus_search": "{mod+l}",
    "browser.go_back": "{alt+left | mac: cmd+[}",
    "browser.go_forward": "{alt+right | mac: cmd+]}",
    "browser.go_home": "{alt+home | mac: cmd+shift+h}",
    "browser.reload": "{mod+r}",
    "browser.reload_hard": "{mod+shift+r}",
    "browser.bookmark": "{mod+d}",
    "browser.bookmark_tabs": "{mod+shift+d}",
    "browser.bookmarks": "{ctrl+shift+o | mac: cmd+alt+b}",
    "browser.bookmarks_bar": "{mod+shift+b}",
    "browser.show_history": "{ctrl+h | mac: cmd+y}",
    "browser.show_clear_cache": "{mod+shift+delete}",
    "browser.toggle_dev_tools": "{f12 | mac: cmd+alt+i}",
    "code.toggle_comment": "{mod+/}",
    "core.repeat_command": "{repeat}",
    "speech.disable": "{sleep}",
    "speech.enable": "{wake}",
    "mouse_click": "{click}",
    "mouse_drag": "{drag}",
    "mouse_release": "{drop}",
    "user.mouse_drag_end": "{drop}",
    "user.mouse_scroll_stop": "{stop moving}",
    **{f"user.mouse_scroll_{side}": f"{{scroll {side}*3}}" for side in _SIDES},
    **{f"user.mouse_scroll_{side}_continuous": f"{{keep scrolling {side}}}" for side in _SIDES},
    "user.grid_activate": "{grid}",
    "user.grid_close": "{grid close}",
    "user.grid_go_back": "{grid back}",
    "user.tab_close_wrapper": "{as: close tab}",
    "user.tab_final": "{mod+9 | linux: alt+9}",
    "user.go_back": "{alt+left | mac: cmd+[}",
    "user.go_forward": "{alt+right | mac: cmd+]}",
    "user.switcher_focus_last": "{switch window}",
    "user.switcher_show_desktop": "{show desktop}",
    "user.desktop_next": "{next workspace}",
    "user.desktop_last": "{previous workspace}",
    "user.move_window_next_screen": "{snap next screen}",
    "user.clear_last_phrase": "{scratch}",
    "user.select_last_phrase": "{edit select that}",
    "user.before_last_phrase": "{edit go before that}",
    "user.macro_record": "{start recording}",
    "user.macro_stop": "{stop recording}",
    "user.move_cursor_to_next_snippet_stop": "{next place}",
    "user.play_pause": "{playpause}",
}
IDLE = {"skip", "user.add_phrase_to_history"}  # demivox needs none of these
# With one argument, which goes in place of the %.
WITH_A_NAME = {
    "user.switcher_focus": "{switch to: %}",
    "user.switcher_launch": "{open: %}",
    "user.snap_window": "{snap %}",
    "user.snap_window_to_position": "{snap %}",
    "user.tab_jump": "{mod+% | linux: alt+%}",
    "user.dictation_insert": "{prose: %}",
    "user.formatters_reformat_selection": "{edit format that with: %}",
    "user.formatters_reformat_last": "{edit format that with: %}",
}
BUTTONS = {
    "mouse_click": ("{click}", "{right click}", "{middle click}"),
    "mouse_drag": ("{drag}", "{right drag}", "{middle drag}"),
    "user.mouse_drag": ("{drag}", "{right drag}", "{middle drag}"),
}
FORMATTERS = {
    "SNAKE_CASE": "snake",
    "DASH_SEPARATED": "kebab",
    "PRIVATE_CAMEL_CASE": "camel",
    "PUBLIC_CAMEL_CASE": "pascal",
    "ALL_CAPS": "capitals",
    "ALL_CAPS,SNAKE_CASE": "constant",
    "ALL_LOWERCASE": "lower",
    "DOT_SEPARATED": "dotted",
    "SLASH_SEPARATED": "slashed",
    "NO_SPACES": "joined",
}

# Captures, which are scripts there.
LIVE_LISTS = {
    **dict.fromkeys(("text", "prose", "phrase", "word"), "words"),
    **dict.fromkeys(("running_applications", "running"), "window"),
    **dict.fromkeys(("launch_applications", "launch"), "program"),
}
SAME_AS_LIST = {"letters": "letter", "modifiers": "modifier_key", "key": "letter", "symbol_key": "symbol_key"}
REPEATED = {"letters", "modifiers"}
BUILT_IN_LISTS = {
    "formatters": "snake: snake, kebab: kebab, camel: camel, hammer: pascal, all cap: capitals, constant: constant, "
    "all down: lower, dotted: dotted, smash: joined",
    "window_snap_position": "left, right, top, bottom, top left, top right, bottom left, bottom right, center: centre",
    "modifier_key": "control: ctrl, shift, alt, super, command: super",
    "arrow_key": "left, right, up, down",
}
FILE_ENDINGS = {
    "python": ".py",
    "javascript": ".js",
    "typescript": ".ts",
    "javascriptreact": ".jsx",
    "typescriptreact": ".tsx",
    "bash": ".sh",
    "shellscript": ".sh",
    "c": ".c",
    "cpp": ".cpp",
    "csharp": ".cs",
    "go": ".go",
    "java": ".java",
    "lua": ".lua",
    "markdown": ".md",
    "php": ".php",
    "ruby": ".rb",
    "rust": ".rs",
    "sql": ".sql",
    "css": ".css",
}
TAGS = {
    "browser": ("firefox", "chromium", "chrome", "brave", "vivaldi", "msedge", "safari"),
}
