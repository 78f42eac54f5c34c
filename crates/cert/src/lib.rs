//! The certificate format of Syllog.
