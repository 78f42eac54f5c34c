//! The independent checker of Syllog's certificates.
