//! The untrusted, certificate-writing solver of Syllog.
