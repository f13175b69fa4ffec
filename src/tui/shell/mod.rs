//! What the dashboard needs from its surroundings.
