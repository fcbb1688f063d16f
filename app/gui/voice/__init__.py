"""Windows that record the user: the enrolment wizard, taught sounds, "Say it" and profiles."""
