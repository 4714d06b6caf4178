//! What the drivers share.
