//! Large input, and input past the limits.
