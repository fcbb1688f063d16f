"""What demivox learns about one user: their voice, and the sounds that they taught it."""
