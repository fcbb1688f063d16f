"""The listening loop: audio in, keys out, and events for whoever shows them. No Qt."""
