"""The instrument's screens. They only show and steer."""
