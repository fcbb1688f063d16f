"""The tray app. It only shows what `app.loop` reports and passes on what the user asks for."""
