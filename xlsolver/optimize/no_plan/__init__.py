"""Why no plan exists, and what to change."""
