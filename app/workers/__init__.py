"""The one way to start a child process or a worker thread."""
