"""What stays on the screen all day: the tray icon or its stand-in, the overlay and the mouse grid."""
