"""Controls that several windows share."""
