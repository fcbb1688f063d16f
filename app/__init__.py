"""The desktop side: microphone, listening loop, key output, command line and windows."""
